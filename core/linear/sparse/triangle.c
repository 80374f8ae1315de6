/* Columns become known one at a time. A row with a single unknown column gives that one, and joins
 * the triangle. When there is no such row, the column that brings most rows nearest to it is left
 * for the remainder (structured Gaussian elimination: LaMacchia and Odlyzko, 1990). */
#include "core/linear/sparse/triangle.h"

#include "core/base/heap.h"
#include "core/base/rng.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SCORED_UNKNOWNS = 12, TAME_LIMIT = 1 << 21 };

typedef struct {
    int64_t score;
    float samples[2]; /* its value, at two random choices of the remainder's columns */
    bool is_known, has_risen;
} column;

typedef struct {
    triangle *t;
    triangle_kind kind;
    column *columns;
    uint32_t *unknowns; /* of each row */
    uint32_t *ready;    /* a queue of the rows that have come down to one */
    uint32_t *risen;    /* the columns whose scores the heap has yet to hear of */
    size_t ready_end, risen_count, rows_left, columns_left;
    buffer heap;
} search;

static int64_t weight(uint32_t unknowns)
{
    return unknowns > MOST_SCORED_UNKNOWNS ? 0 : 1 << (MOST_SCORED_UNKNOWNS - unknowns);
}

static void raise_score(search *s, uint32_t j, int64_t by)
{
    column *c = &s->columns[j];
    c->score += by;
    s->risen[s->risen_count] = j;
    s->risen_count += !c->has_risen;
    c->has_risen = true;
}

static void make_known(search *s, uint32_t j)
{
    s->columns[j].is_known = s->columns[j].has_risen = true;
    for (const row_term *holder = rows_first(s->t->transposed, j);
         holder < rows_end(s->t->transposed, j); holder++) {
        uint32_t left = --s->unknowns[holder->column];
        if (left == 1)
            s->ready[s->ready_end++] = holder->column;
        if (left < 2 || left > MOST_SCORED_UNKNOWNS)
            continue;
        for (const row_term *t = rows_first(s->t->a, holder->column);
             t < rows_end(s->t->a, holder->column); t++)
            raise_score(s, t->column, weight(left) - weight(left + 1));
    }
}

/* Puts row i in the triangle if it can be there, and else among the rows left over. */
static void place_row(search *s, uint32_t i)
{
    row_term pivot = {0};
    float sums[2] = {0};
    for (const row_term *t = rows_first(s->t->a, i); t < rows_end(s->t->a, i); t++) {
        const column *c = &s->columns[t->column];
        pivot = c->is_known ? pivot : *t;
        sums[0] -= (float)t->value * c->samples[0];
        sums[1] -= (float)t->value * c->samples[1];
    }
    bool is_unit = abs(pivot.value) == 1;
    bool is_tame = fabsf(sums[0]) + fabsf(sums[1]) < TAME_LIMIT;
    if (!pivot.value || (s->kind != TRIANGLE_ANY && !is_unit) ||
        (s->kind == TRIANGLE_TAME && !is_tame)) {
        s->t->rows[--s->rows_left] = i;
        return;
    }
    s->t->is_tame &= is_unit && is_tame;
    for (int k = 0; s->t->is_tame && k < 2; k++)
        s->columns[pivot.column].samples[k] = (float)pivot.value * sums[k];
    s->t->rows[s->t->side] = i;
    s->t->columns[s->t->side++] = pivot.column;
    make_known(s, pivot.column);
}

/* Scores only rise, so a column's last entry in the heap comes out first. */
static void leave_column(search *s, rng *r)
{
    for (size_t k = 0; k < s->risen_count; k++) {
        column *c = &s->columns[s->risen[k]];
        c->has_risen = c->is_known;
        if (!c->is_known)
            heap_push(&s->heap, (heap_entry){-c->score, -(float)s->t->side, s->risen[k]});
    }
    s->risen_count = 0;
    if (s->heap.failed || !s->heap.data)
        return;
    uint32_t j = heap_pop(&s->heap).id;
    while (s->columns[j].is_known)
        j = heap_pop(&s->heap).id;
    for (int k = 0; s->t->is_tame && k < 2; k++)
        s->columns[j].samples[k] = (float)rng_below(r, 1 << 20) / (1 << 19) - 1;
    s->t->columns[--s->columns_left] = j;
    make_known(s, j);
}

static bool run(search *s, computation *c)
{
    const sparse_rows *a = s->t->a;
    for (uint32_t j = 0; j < a->columns; j++)
        raise_score(s, j, 0);
    for (uint32_t i = 0; i < a->count; i++) {
        s->unknowns[i] = (uint32_t)rows_length(a, i);
        if (s->unknowns[i] < 2)
            s->ready[s->ready_end++] = i;
        for (const row_term *t = rows_first(a, i); t < rows_end(a, i); t++)
            raise_score(s, t->column, weight(s->unknowns[i]));
    }
    rng r = {0};
    for (size_t next = 0; next < s->ready_end || s->t->side < s->columns_left;) {
        if (next < s->ready_end)
            place_row(s, s->ready[next++]);
        else
            leave_column(s, &r);
        if (!computation_check(c, !s->heap.failed) || !computation_goes_on(c, 500))
            return false;
    }
    return true;
}

bool triangle_find(triangle *t, const sparse_rows *a, const sparse_rows *transposed,
                   triangle_kind kind, computation *c)
{
    *t = (triangle){a, transposed, computation_array(c, a->count, sizeof *t->rows),
                    computation_array(c, a->columns, sizeof *t->columns),
                    .is_tame = kind != TRIANGLE_ANY};
    search s = {t,
                kind,
                computation_array(c, a->columns, sizeof(column)),
                computation_array(c, 2 * a->count + a->columns + 1, sizeof(uint32_t)),
                .rows_left = a->count,
                .columns_left = a->columns};
    bool ok = t->rows && t->columns && s.columns && s.unknowns;
    if (ok) {
        s.ready = s.unknowns + a->count;
        s.risen = s.ready + a->count;
        ok = run(&s, c);
    }
    free(s.columns);
    free(s.unknowns);
    buffer_clear(&s.heap);
    return ok;
}

bool triangle_copy(triangle *out, const triangle *t, computation *c)
{
    *out = *t;
    out->rows = computation_array(c, t->a->count, sizeof *t->rows);
    out->columns = computation_array(c, t->a->columns, sizeof *t->columns);
    if (!out->rows || !out->columns)
        return false;
    memcpy(out->rows, t->rows, t->a->count * sizeof *t->rows);
    memcpy(out->columns, t->columns, t->a->columns * sizeof *t->columns);
    return true;
}

static uint32_t *reversed(uint32_t *items, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        uint32_t kept = items[i];
        items[i] = items[count - 1 - i];
        items[count - 1 - i] = kept;
    }
    return items;
}

void triangle_flip(triangle *t)
{
    *t = (triangle){t->transposed,
                    t->a,
                    reversed(t->columns, t->side),
                    reversed(t->rows, t->side),
                    t->side,
                    t->rank,
                    t->is_tame};
}

void triangle_clear(triangle *t)
{
    free(t->rows);
    free(t->columns);
    *t = (triangle){0};
}

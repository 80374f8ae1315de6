/* Divide and conquer along the band. A run of rows comes down to a few relations among the columns
 * at its two ends, with numbers as long as the run; two such fronts are merged in Hermite's form,
 * and the columns that no other row has are eliminated. */
#include "core/linear/smith/big.h"
#include "core/linear/smith/large.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OPEN_COLUMNS = 96, MOST_FRONT_COLUMNS = 4 * MOST_OPEN_COLUMNS };

/* Where in the order of rows a column is used. */
typedef struct {
    uint32_t first, end;
    uint32_t place; /* in the front being merged, from 1 */
} usage;

typedef struct {
    const sparse_rows *a;
    uint32_t *order;
    usage *usages;
    abelian_group split; /* the summands found so far */
    size_t eliminated;   /* the columns that those and the pivots 1 have taken */
    computation *c;
} band;

/* Some relations. A column of the matrix that is zero may have no name. */
typedef struct {
    big_matrix m;
    uint32_t *names;
} front;

static const uint32_t unnamed = UINT32_MAX;

static void front_clear(front *f)
{
    big_clear(&f->m);
    free(f->names);
}

/* Orders the rows breadth first, and returns the most columns that are ever open. */
static size_t order_rows(band *b, const sparse_rows *transposed, bool *is_met)
{
    size_t open = 0;
    size_t most = 0;
    for (uint32_t next = 0, count = 0, start = 0; next < b->a->count && most <= MOST_OPEN_COLUMNS;
         next++) {
        for (; next == count; start++)
            if (!is_met[start])
                is_met[b->order[count++] = start] = true;
        for (const row_term *t = rows_first(b->a, b->order[next]);
             t < rows_end(b->a, b->order[next]); t++) {
            usage *u = &b->usages[t->column];
            if (!u->end) {
                *u = (usage){next, .place = (uint32_t)rows_length(transposed, t->column)};
                open++;
                for (const row_term *holder = rows_first(transposed, t->column);
                     holder < rows_end(transposed, t->column); holder++)
                    if (!is_met[holder->column])
                        is_met[b->order[count++] = holder->column] = true;
            }
            u->end = next + 1;
            most = open > most ? open : most;
            open -= --u->place == 0;
        }
    }
    return most;
}

static bool is_inside(const band *b, uint32_t name, size_t first, size_t end)
{
    return b->usages[name].first >= first && b->usages[name].end <= end;
}

/* Names the columns of both halves, with those inside first, and returns how many there are. */
static size_t name_columns(uint32_t *names, band *b, const front *halves, size_t first, size_t end)
{
    uint32_t count = 0;
    for (int pass = 0; pass < 4; pass++) {
        const front *half = &halves[pass % 2];
        for (size_t j = 0; j < half->m.columns; j++) {
            uint32_t name = half->names[j];
            if (name != unnamed && !b->usages[name].place &&
                (pass > 1 || is_inside(b, name, first, end))) {
                names[count++] = name;
                b->usages[name].place = count;
            }
        }
    }
    return count;
}

/* Drops generator j if it is in no relation, or in one that makes it a summand or says what it is.
 */
static bool try_to_drop(band *b, front *f, size_t j)
{
    mpz_ptr pivot = big_at(&f->m, j, j);
    for (size_t i = 0; i < j; i++)
        if (mpz_sgn(big_at(&f->m, i, j)))
            return true;
    for (size_t k = j + 1; k < f->m.columns; k++)
        if (!mpz_divisible_p(big_at(&f->m, j, k), pivot))
            return true;
    f->names[j] = unnamed;
    if (!mpz_sgn(pivot))
        return true;
    bool ok = mpz_cmp_ui(pivot, 1) == 0 || abelian_add(&b->split, pivot);
    for (size_t k = j; k < f->m.columns; k++)
        mpz_set_ui(big_at(&f->m, j, k), 0);
    b->eliminated++;
    return computation_check(b->c, ok);
}

static bool add_relations(lattice_basis *l, band *b, const front *half)
{
    for (size_t i = 0; i < half->m.relations; i++) {
        bool is_zero = true;
        for (size_t j = 0; j < half->m.columns; j++) {
            if (mpz_sgn(big_at(&half->m, i, j))) {
                mpz_swap(hermite_entry(l, b->usages[half->names[j]].place - 1),
                         big_at(&half->m, i, j));
                is_zero = false;
            }
        }
        if (!is_zero && !hermite_add(l, NULL, b->c))
            return false;
    }
    return true;
}

static bool merge(front *f, band *b, const front *halves, size_t first, size_t end)
{
    f->names = computation_array(b->c, halves[0].m.columns + halves[1].m.columns, sizeof *f->names);
    size_t count = f->names ? name_columns(f->names, b, halves, first, end) : 0;
    lattice_basis l = {0};
    bool ok = f->names && count <= MOST_FRONT_COLUMNS && hermite_init(&l, count, NULL, b->c) &&
              add_relations(&l, b, &halves[0]) && add_relations(&l, b, &halves[1]);
    f->m = l.basis;
    for (size_t j = 0; j < count; j++) {
        b->usages[f->names[j]].place = 0;
        ok = ok && (!is_inside(b, f->names[j], first, end) || try_to_drop(b, f, j));
    }
    return ok;
}

static bool load_row(front *f, const band *b, size_t i)
{
    f->names = computation_array(b->c, rows_length(b->a, i), sizeof *f->names);
    if (!f->names || !big_init(&f->m, 1, rows_length(b->a, i), b->c))
        return false;
    size_t j = 0;
    for (const row_term *t = rows_first(b->a, i); t < rows_end(b->a, i); t++) {
        f->names[j] = t->column;
        mpz_set_si(big_at(&f->m, 0, j++), t->value);
    }
    return true;
}

/* The front of some rows of the order. It also fails if a front grows wide, which leaves the
 * computation's status alone. The depth of the recursion is log2(rows). */
static bool reduce_run(front *f, band *b, size_t first, size_t end)
{
    if (end - first == 1)
        return load_row(f, b, b->order[first]);
    size_t middle = (first + end) / 2;
    front halves[2] = {0};
    bool ok = reduce_run(&halves[0], b, first, middle) && reduce_run(&halves[1], b, middle, end) &&
              merge(f, b, halves, first, end);
    front_clear(&halves[0]);
    front_clear(&halves[1]);
    return ok;
}

/* Each column that was neither eliminated nor is in the last front is a Z. */
static bool finish(abelian_group *g, band *b, front *last)
{
    bool ok = big_reduce(g, &last->m, NULL, b->c);
    g->betti = g->betti + b->a->columns - b->eliminated - last->m.columns;
    return ok && computation_check(b->c, abelian_add_group(g, &b->split));
}

bool banded_reduce(abelian_group *g, bool *is_banded, const sparse_rows *a,
                   const sparse_rows *transposed, computation *c)
{
    band b = {a, computation_array(c, a->count, sizeof *b.order),
              computation_array(c, a->columns, sizeof *b.usages), .c = c};
    bool *is_met = computation_array(c, a->count, sizeof *is_met);
    size_t open = b.order && b.usages && is_met ? order_rows(&b, transposed, is_met) : SIZE_MAX;
    front last = {0};
    *is_banded = open <= MOST_OPEN_COLUMNS && open * open < 2 * a->count &&
                 reduce_run(&last, &b, 0, a->count) && finish(g, &b, &last);
    front_clear(&last);
    abelian_clear(&b.split);
    free(b.order);
    free(b.usages);
    free(is_met);
    return !c->status;
}

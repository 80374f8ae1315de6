#include "core/linear/prime/matrix.h"

#include "core/linear/prime/loops.h"

#include <stdlib.h>
#include <string.h>

/* Rows `to` lose their multiples of rows `from`. If those are one row, it is scaled. */
typedef struct {
    size_t to, to_count, from, from_count;
} step;

bool prime_matrix_init(prime_matrix *m, size_t rows, size_t columns, computation *c)
{
    size_t stride = prime_padded(columns);
    stride += stride % 256 ? 0 : 16; /* or a column would keep to a few sets of the cache */
    *m =
        (prime_matrix){computation_array(c, rows, stride * sizeof(int32_t)), rows, columns, stride};
    return m->entries != NULL;
}

void prime_matrix_clear(prime_matrix *m)
{
    free(m->entries);
    *m = (prime_matrix){0};
}

void prime_matrix_subtract_product(prime_field f, const prime_matrix *out, const prime_matrix *a,
                                   const prime_matrix *b)
{
    prime_loops_best()->subtract_product(f, out, a, b, 0);
}

/* Takes a step of e's on the columns of x from `first` on. */
static bool take(const prime_echelon *e, step s, const prime_matrix *x, size_t first,
                 computation *c)
{
    enum { ROWS_AT_ONCE = 192 };
    prime_matrix from = prime_matrix_rows(x, s.from, s.from_count);
    for (size_t i = 0; s.from_count && first < x->columns && i < s.to_count; i += ROWS_AT_ONCE) {
        size_t count = s.to_count - i < ROWS_AT_ONCE ? s.to_count - i : ROWS_AT_ONCE;
        prime_matrix to = prime_matrix_rows(x, s.to + i, count);
        prime_matrix multipliers = {prime_matrix_row(&e->m, s.to + i) + s.from, count, s.from_count,
                                    e->m.stride};
        prime_loops_best()->subtract_product(e->f, &to, &multipliers, &from, first);
        if (!computation_goes_on(c, (double)(count * (x->columns - first)) *
                                        (double)(s.from_count + 16) / 32))
            return false;
    }
    return true;
}

static void swap_places(uint32_t *places, size_t i, size_t j)
{
    uint32_t kept = places[i];
    places[i] = places[j];
    places[j] = kept;
}

static void swap_rows(prime_echelon *e, size_t i, size_t j)
{
    int32_t *restrict a = prime_matrix_row(&e->m, i);
    int32_t *restrict b = prime_matrix_row(&e->m, j);
    for (size_t k = 0; k < e->m.columns; k += PRIME_LANES) {
        int32_t kept[PRIME_LANES];
        memcpy(kept, a + k, sizeof kept);
        memcpy(a + k, b + k, sizeof kept);
        memcpy(b + k, kept, sizeof kept);
    }
    swap_places(e->rows, i, j);
}

/* Makes row `rank` the next pivot's, if it has a unit. */
static void reduce_row(prime_echelon *e, computation *c)
{
    size_t r = e->rank;
    int32_t *row = prime_matrix_row(&e->m, r);
    size_t j = r;
    while (j < e->m.columns && !prime_is_unit(e->f, row[j]))
        j++;
    if (j == e->m.columns)
        return;
    for (size_t i = 0; j > r && i < e->m.rows; i++)
        swap_places((uint32_t *)prime_matrix_row(&e->m, i), r, j);
    swap_places(e->columns, r, j);
    e->determinant = prime_multiply(e->f, e->determinant, j > r ? -row[r] : row[r]);
    row[r] = prime_reduce(e->f, 1 - prime_inverse(e->f, row[r]));
    step scaling = {r, 1, r, 1};
    buffer_add(&e->steps, &scaling, sizeof scaling);
    (void)take(e, scaling, &e->m, ++e->rank, c);
}

/* Reduces the `count` rows after the pivots', which those have reduced already. The depth of the
 * recursion is log2(count). */
static void reduce_rows(prime_echelon *e, size_t count, computation *c)
{
    size_t first = e->rank;
    if (c->status || first == e->m.columns || !count)
        return;
    if (count == 1) {
        reduce_row(e, c);
        return;
    }
    size_t wanted = e->m.columns - first + PRIME_LANES;
    size_t top = count > 2 * PRIME_LANES ? prime_padded(count / 2)
                 : count > PRIME_LANES   ? PRIME_LANES
                                         : count / 2;
    top = count > wanted + wanted / 4 && 4 * wanted > count ? wanted : top;
    reduce_rows(e, top, c);
    size_t middle = e->rank;
    step down = {first + top, count - top, first, middle - first};
    if (middle == e->m.columns || !take(e, down, &e->m, middle, c))
        return;
    for (size_t i = 0; middle + i < down.to && i < down.to_count; i++)
        swap_rows(e, middle + i, first + count - 1 - i);
    size_t noted = e->steps.size;
    buffer_add(&e->steps, &down, sizeof down);
    reduce_rows(e, down.to_count, c);
    step up = {first, middle - first, middle, e->rank - middle};
    if (e->rank == middle)
        e->steps.size = noted;
    if (e->rank == middle || e->steps.failed)
        return;
    *(step *)(e->steps.data + noted) = (step){up.from, up.from_count, up.to, up.to_count};
    buffer_add(&e->steps, &up, sizeof up);
    (void)take(e, up, &e->m, e->rank, c);
}

bool prime_echelon_init(prime_echelon *e, prime_field f, const prime_matrix *m, computation *c)
{
    *e = (prime_echelon){f, *m, .determinant = 1};
    e->rows = computation_array(c, m->rows + m->columns, sizeof *e->rows);
    if (!e->rows)
        return false;
    e->columns = e->rows + m->rows;
    for (size_t i = 0; i < m->rows + m->columns; i++)
        e->rows[i] = (uint32_t)(i < m->rows ? i : i - m->rows);
    reduce_rows(e, m->rows, c);
    return computation_check(c, !e->steps.failed);
}

bool prime_echelon_solve(const prime_echelon *e, const prime_matrix *x, computation *c)
{
    for (size_t i = 0; i < e->steps.size / sizeof(step); i++)
        if (!take(e, ((const step *)e->steps.data)[i], x, 0, c))
            return false;
    return true;
}

void prime_echelon_clear(prime_echelon *e)
{
    free(e->rows);
    buffer_clear(&e->steps);
    *e = (prime_echelon){0};
}

bool prime_matrix_rank(size_t *rank, prime_field f, const prime_matrix *m, computation *c)
{
    prime_echelon e;
    bool ok = prime_echelon_init(&e, f, m, c);
    *rank = e.rank;
    prime_echelon_clear(&e);
    return ok;
}

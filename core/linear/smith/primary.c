/* The Smith form modulo a power of a prime q. Units are taken as pivots while there are any. What
 * is left is then a multiple of q, and is divided by it. A pivot after k divisions is a summand
 * Z/q^k. */
#include "core/linear/smith/large.h"
#include "core/linear/sparse/solver.h"

#include <string.h>

enum { ROWS_AT_ONCE = 192 };

/* Makes `out` the rows of m that hold no pivot of e, in `count` of e's columns from `first` on. */
static bool gather(prime_matrix *out, const prime_matrix *m, const prime_echelon *e, size_t first,
                   size_t count, computation *c)
{
    if (!prime_matrix_init(out, m->rows - e->rank, count, c))
        return false;
    for (size_t i = 0; i < out->rows; i++)
        for (size_t j = 0; j < count; j++)
            prime_matrix_row(out, i)[j] =
                prime_matrix_row(m, e->rows[e->rank + i])[e->columns[first + j]];
    return true;
}

/* Replaces m by what is left of it, divided by the prime, and says how many pivots it had. */
static bool take_units(size_t *pivots, prime_matrix *m, prime_field f, computation *c)
{
    prime_matrix copy = {0};
    prime_matrix left = {0};
    prime_matrix rest = {0};
    prime_echelon e = {0};
    bool ok = prime_matrix_init(&copy, m->rows, m->columns, c);
    if (ok)
        memcpy(copy.entries, m->entries, m->rows * m->stride * sizeof *m->entries);
    ok = ok && prime_echelon_init(&e, f, &copy, c) && gather(&left, m, &e, 0, e.rank, c) &&
         gather(&rest, m, &e, e.rank, m->columns - e.rank, c);
    for (size_t i = 0; ok && i < e.rank; i++)
        memmove(prime_matrix_row(&copy, i), prime_matrix_row(&copy, i) + e.rank,
                rest.columns * sizeof *m->entries);
    for (size_t i = 0; ok && i < rest.rows; i += ROWS_AT_ONCE) {
        size_t count = rest.rows - i < ROWS_AT_ONCE ? rest.rows - i : ROWS_AT_ONCE;
        prime_matrix to = prime_matrix_rows(&rest, i, count);
        prime_matrix multipliers = prime_matrix_rows(&left, i, count);
        prime_matrix_subtract_product(f, &to, &multipliers, &copy);
        for (size_t k = 0; k < count * to.stride; k++)
            to.entries[k] /= f.base;
        ok = computation_goes_on(c, (double)(count * to.columns) * (4 + (double)e.rank / 32));
    }
    *pivots = e.rank;
    prime_echelon_clear(&e);
    prime_matrix_clear(&copy);
    prime_matrix_clear(&left);
    prime_matrix_clear(m);
    *m = rest;
    return ok;
}

bool primary_reduce(abelian_group *g, bool *is_found, const triangle *t, bool is_square,
                    int32_t prime, int32_t power, computation *c)
{
    triangle order;
    solver s = {{power, 1.0 / power, prime}, &order};
    prime_matrix m = {0};
    bool ok =
        triangle_copy(&order, t, c) && solver_eliminate(&m, &s, is_square ? t->rank : t->a->count,
                                                        is_square ? t->rank : t->a->columns, c);
    size_t rank = order.rank;
    solver_clear(&s);
    triangle_clear(&order);
    abelian_reset(g);
    for (int32_t left = power; ok && rank < t->rank && left > 1; left /= prime) {
        size_t pivots = 0;
        ok = take_units(&pivots, &m, (prime_field){left, 1.0 / left, prime}, c);
        for (rank += pivots; ok && pivots > 0; pivots--)
            ok = computation_check(c, abelian_add_small(g, power / left));
    }
    *is_found = rank == t->rank;
    prime_matrix_clear(&m);
    return ok;
}

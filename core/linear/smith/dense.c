/* Diagonalizing in machine words, by Euclid's algorithm on the least entry. Small pivots keep the
 * other entries small (Havas, Holt and Rees, "Recognizing badly presented Z-modules", 1993). */
#include "core/linear/smith/dense.h"

#include "core/linear/smith/big.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_WATCHED = 64 };

static int64_t *relation(const dense_matrix *m, size_t i)
{
    return m->entries + i * m->stride;
}

/* Orders entries by size, with 0 after all others. */
static uint64_t weight(int64_t x)
{
    return (uint64_t)llabs(x) - 1;
}

static void drop_relation(dense_matrix *m, size_t i)
{
    if (i != --m->relations)
        memcpy(relation(m, i), relation(m, m->relations), m->columns * sizeof *m->entries);
}

/* Finds a relation with the least entry, and drops the empty ones that it passes. */
static size_t choose_relation(dense_matrix *m)
{
    uint64_t least = UINT64_MAX;
    size_t best = 0;
    for (size_t i = 0; i < m->relations && least;) {
        const int64_t *r = relation(m, i);
        uint64_t here = UINT64_MAX;
        for (size_t j = 0; j < m->columns; j++)
            here = weight(r[j]) < here ? weight(r[j]) : here;
        best = here < least ? i : best;
        least = here < least ? here : least;
        if (here == UINT64_MAX)
            drop_relation(m, i);
        else
            i++;
    }
    return best;
}

static size_t choose_column(const int64_t *r, size_t columns)
{
    size_t best = 0;
    uint64_t least = UINT64_MAX;
    for (size_t j = 0; j < columns; j++) {
        best = weight(r[j]) < least ? j : best;
        least = weight(r[j]) < least ? weight(r[j]) : least;
    }
    return best;
}

/* r -= q * pivot, or false and no change if an entry would not fit. */
static bool subtract(int64_t *restrict r, int64_t q, const int64_t *restrict pivot, size_t columns)
{
    bool fits = true;
    for (size_t j = 0; j < columns; j++)
        fits &= entry_subtract(&r[j], r[j], q, pivot[j]);
    for (size_t j = 0; !fits && j < columns; j++)
        (void)entry_subtract(&r[j], r[j], -q, pivot[j]);
    return fits;
}

typedef enum { COLUMN_CLEARED, COLUMN_SMALLER, COLUMN_TOO_LARGE } column_state;

/* Reduces the rest of column j modulo its entry in relation p. */
static column_state reduce_column(dense_matrix *m, size_t p, size_t j)
{
    const int64_t *pivot = relation(m, p);
    int64_t left = 0;
    for (size_t i = 0; i < m->relations; i++) {
        int64_t *r = relation(m, i);
        if (i == p || !r[j])
            continue;
        if (!subtract(r, entry_quotient(r[j], pivot[j]), pivot, m->columns))
            return COLUMN_TOO_LARGE;
        left |= r[j];
    }
    return left ? COLUMN_SMALLER : COLUMN_CLEARED;
}

/* Reduces r modulo r[j], which is alone in its column. Returns whether only r[j] is left. */
static bool reduce_relation(int64_t *r, size_t j, size_t columns)
{
    int64_t left = 0;
    for (size_t k = 0; weight(r[j]) && k < columns; k++)
        if (k != j && r[k])
            left |= r[k] -= entry_quotient(r[k], r[j]) * r[j];
    return !left;
}

bool modular_reduce(abelian_group *g, const dense_matrix *m, computation *c)
{
    big_matrix b;
    bool ok = big_init(&b, m->relations, m->columns, c);
    for (size_t i = 0; ok && i < m->relations; i++)
        for (size_t j = 0; j < m->columns; j++)
            abelian_set(big_at(&b, i, j), relation(m, i)[j]);
    ok = ok && big_reduce(g, &b, NULL, c);
    big_clear(&b);
    return ok;
}

bool dense_reduce(abelian_group *g, dense_matrix *m, computation *c)
{
    for (size_t p = choose_relation(m); m->relations; p = choose_relation(m)) {
        int64_t *pivot = relation(m, p);
        size_t j = choose_column(pivot, m->columns);
        column_state state = reduce_column(m, p, j);
        if (state == COLUMN_TOO_LARGE)
            return modular_reduce(g, m, c);
        if (m->relations > LEAST_WATCHED &&
            !computation_goes_on(c, (double)(m->relations * m->columns)))
            return false;
        if (state == COLUMN_SMALLER || !reduce_relation(pivot, j, m->columns))
            continue;
        if (!abelian_add_small(g, llabs(pivot[j])))
            return computation_check(c, false);
        drop_relation(m, p);
        m->columns--;
        for (size_t i = 0; i < m->relations; i++)
            relation(m, i)[j] = relation(m, i)[m->columns];
    }
    g->betti += m->columns;
    return true;
}

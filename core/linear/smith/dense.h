/* The abelian group that a dense integer matrix presents: a column is a generator, and a relation
 * is a line of entries across the columns. */
#ifndef CORE_LINEAR_SMITH_DENSE_H
#define CORE_LINEAR_SMITH_DENSE_H

#include "core/linear/computation.h"
#include "core/linear/smith/abelian.h"

/* Every entry is at least -ENTRY_BOUND, and below ENTRY_BOUND. */
#define ENTRY_BOUND (INT64_C(1) << 62)

typedef struct {
    int64_t *entries; /* relation i starts at entries[i * stride] */
    size_t relations, columns, stride;
} dense_matrix;

/* Adds the group to g, using the matrix up. It works in machine words while the entries fit, and
 * gives the rest to modular_reduce. */
bool dense_reduce(abelian_group *g, dense_matrix *m, computation *c);

/* The same by big_reduce. */
bool modular_reduce(abelian_group *g, const dense_matrix *m, computation *c);

/* Sets *result to x - q * y modulo 2^64, and returns whether it is exact and within the bound. */
static inline bool entry_subtract(int64_t *result, int64_t x, int64_t q, int64_t y)
{
    int64_t product = 0;
    bool over = __builtin_mul_overflow(q, y, &product);
    over |= __builtin_sub_overflow(x, product, result);
    return !over & ((uint64_t)*result + ENTRY_BOUND < 2 * (uint64_t)ENTRY_BOUND);
}

/* The integer nearest to x / y; of two, the one nearer to 0. */
static inline int64_t entry_quotient(int64_t x, int64_t y)
{
    if (y == 1 || y == -1)
        return x * y;
    int64_t half = (y < 0 ? y + 1 : y - 1) / 2;
    return ((x < 0) == (y < 0) ? x + half : x - half) / y;
}

#endif

/* Dense matrices modulo a prime. Elimination is recursive, so that nearly all of its work is in
 * products (Jeannerod, Pernet and Storjohann, "Rank-profile revealing Gaussian elimination and the
 * CUP matrix decomposition", 2013), and those are summed exactly in doubles. */
#ifndef CORE_LINEAR_PRIME_MATRIX_H
#define CORE_LINEAR_PRIME_MATRIX_H

#include "core/base/buffer.h"
#include "core/linear/computation.h"
#include "core/linear/prime/field.h"

enum { PRIME_LANES = 8 };

/* Entries are as prime_reduce gives them. A row is padded to a multiple of PRIME_LANES. */
typedef struct {
    int32_t *entries;
    size_t rows, columns, stride;
} prime_matrix;

static inline size_t prime_padded(size_t columns)
{
    return (columns + PRIME_LANES - 1) / PRIME_LANES * PRIME_LANES;
}

/* A matrix of zeros. It is to be cleared even if this fails. */
bool prime_matrix_init(prime_matrix *m, size_t rows, size_t columns, computation *c);

void prime_matrix_clear(prime_matrix *m);

static inline int32_t *prime_matrix_row(const prime_matrix *m, size_t i)
{
    return m->entries + i * m->stride;
}

/* A view of `count` rows. */
static inline prime_matrix prime_matrix_rows(const prime_matrix *m, size_t first, size_t count)
{
    return (prime_matrix){prime_matrix_row(m, first), count, m->columns, m->stride};
}

/* out -= a b, where `out` is neither. */
void prime_matrix_subtract_product(prime_field f, const prime_matrix *out, const prime_matrix *a,
                                   const prime_matrix *b);

/* A matrix after Gauss and Jordan's elimination. Its first `rank` rows stand for (I V), where V is
 * their entries from column `rank` on; the place of I holds the multipliers. */
typedef struct {
    prime_field f;
    prime_matrix m;
    size_t rank;
    uint32_t *rows, *columns; /* where each was in the matrix as given */
    int32_t determinant;      /* of a square matrix of full rank */
    buffer steps;
} prime_echelon;

/* Reduces m in place, and borrows it. To be cleared even if this fails. A square matrix takes
 * side^3 / 3 products. */
bool prime_echelon_init(prime_echelon *e, prime_field f, const prime_matrix *m, computation *c);

/* Solves A x = b in place, where A is the matrix as given, cut to the first `rank` of e->rows and
 * of e->columns. x has `rank` rows. O(rank^2) for each of its columns. */
bool prime_echelon_solve(const prime_echelon *e, const prime_matrix *x, computation *c);

void prime_echelon_clear(prime_echelon *e);

/* Uses the entries up. */
bool prime_matrix_rank(size_t *rank, prime_field f, const prime_matrix *m, computation *c);

#endif

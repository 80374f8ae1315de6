/* Exact solutions of a sparse system, a digit in base p at a time (Dixon, 1982).
 *
 * Each step solves modulo p for the residual, and divides what that leaves by p. The right side is
 * first multiplied by a guess at the denominator, so the solution is in integers, and then the
 * residual comes to 0. That it does so is the proof: a wrong guess only costs time. */
#ifndef CORE_LINEAR_SPARSE_LIFTING_H
#define CORE_LINEAR_SPARSE_LIFTING_H

#include "core/base/rng.h"
#include "core/linear/sparse/solver.h"

#include <gmp.h>

typedef struct {
    solver solver;
    sparse_rows rows;  /* the integer matrix, in the triangle's order */
    mpz_t denominator; /* by which all the solutions are multiplied */
    size_t most_steps; /* that a solution is expected to take, or 0 before any is seen */
    rng random;
    bool is_unlucky; /* the rank is greater than it is modulo this prime */
    buffer digits;   /* of the solutions kept */
    size_t steps, width;
} lifting;

/* Finds t->rank modulo the prime. To be cleared even if this fails. */
bool lifting_init(lifting *l, triangle *t, int32_t prime, computation *c);

/* Sets l->is_unlucky unless it proves that t->rank is the rank over the rationals. It does so by a
 * vector of the kernel for each column past the square. */
bool lifting_prove_rank(lifting *l, computation *c);

/* Does the same and keeps those vectors. It then solves the square for `count` random right sides,
 * which are 0 in the triangle's rows, and keeps those solutions too. */
bool lifting_solve(lifting *l, size_t count, computation *c);

/* The value of solution k, where those of the kernel come first. For `place` from the triangle's
 * side up to the rank it is that column's; from there on it is minus that row's. */
void lifting_value(mpz_t value, const lifting *l, size_t place, size_t k);

void lifting_clear(lifting *l);

#endif

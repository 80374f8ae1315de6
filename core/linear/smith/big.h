/* Dense matrices of large integers: the groups that they present, and the lattices that they span.
 */
#ifndef CORE_LINEAR_SMITH_BIG_H
#define CORE_LINEAR_SMITH_BIG_H

#include "core/linear/computation.h"
#include "core/linear/smith/abelian.h"

typedef struct {
    mpz_t *entries;
    size_t relations, columns;
} big_matrix;

/* A matrix of zeros, which is to be cleared even if this fails. */
bool big_init(big_matrix *m, size_t relations, size_t columns, computation *c);

void big_clear(big_matrix *m);

static inline mpz_ptr big_at(const big_matrix *m, size_t i, size_t j)
{
    return m->entries[i * m->columns + j];
}

/* Adds the group to g, using the matrix up. The numbers never outgrow the matrix's minors, and
 * there are O(relations * columns^2) operations on them. Unless it is NULL, `exponent` kills the
 * group, and bounds the numbers instead. */
bool big_reduce(abelian_group *g, big_matrix *m, mpz_srcptr exponent, computation *c);

/* A lattice with a triangular basis (Hermite). Row j of `basis` is zero, or starts with a positive
 * entry in column j. One more row, the last, holds a vector on its way in. */
typedef struct {
    big_matrix basis;
    mpz_srcptr modulus; /* unless NULL, the lattice holds this multiple of every vector */
} lattice_basis;

/* The least such lattice. It borrows the modulus, and big_clear clears its basis. */
bool hermite_init(lattice_basis *l, size_t columns, mpz_srcptr modulus, computation *c);

/* An entry of the vector on its way in. */
static inline mpz_ptr hermite_entry(const lattice_basis *l, size_t j)
{
    return big_at(&l->basis, l->basis.columns, j);
}

/* Takes that vector in, and leaves it zero. Unless it is NULL, *has_grown says whether it was new.
 * With no modulus, entries above a row's first are kept below that, which bounds them all by minors
 * (Kannan and Bachem, 1979). */
bool hermite_add(lattice_basis *l, bool *has_grown, computation *c);

#endif

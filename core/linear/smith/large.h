/* The abelian group that a large, sparse matrix presents: a column is a generator, and a row a
 * relation. docs/homology.md has the methods, and why they are exact. */
#ifndef CORE_LINEAR_SMITH_LARGE_H
#define CORE_LINEAR_SMITH_LARGE_H

#include "core/linear/smith/sparse.h"
#include "core/linear/sparse/triangle.h"

enum { LARGE_WITH_TORSION = -1 };

/* Adds to g by the method that suits the matrix, and uses that up. For LARGE_WITH_TORSION it adds
 * the group. For a prime it adds one of the same dimension modulo that, and for 0, of the same
 * rank. */
bool large_reduce(abelian_group *g, sparse_matrix *m, int32_t modulus, computation *c);

/* Adds the group to g, if the rows have an order in which few columns are in use at once. If they
 * have none, *is_banded is false and g is as it was. Time and memory are then close to linear in
 * the matrix and the answer. */
bool banded_reduce(abelian_group *g, bool *is_banded, const sparse_rows *a,
                   const sparse_rows *transposed, computation *c);

/* Adds the group to g, for any matrix with units on its triangle's diagonal. It uses t up. */
bool characters_reduce(abelian_group *g, triangle *t, computation *c);

/* Sets g to the part of the torsion whose order is a power of a small prime, for the whole matrix
 * or for t's square. t->rank is the rank, and `power` a higher power of the prime that fits in an
 * int32. *is_found is false if that does not exceed the order of each of the part's elements. */
bool primary_reduce(abelian_group *g, bool *is_found, const triangle *t, bool is_square,
                    int32_t prime, int32_t power, computation *c);

#endif

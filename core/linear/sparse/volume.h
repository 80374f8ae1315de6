/* An upper bound on a determinant's size that is nearly tight, from floating point.
 *
 * Hadamard's bound, the product of the rows' lengths, is exact for orthogonal rows. So the matrix
 * is multiplied by a triangular X that nearly makes them so. X may be anything, and is found with
 * no care for rounding; the rounding of the product is bounded, and added to the lengths. */
#ifndef CORE_LINEAR_SPARSE_VOLUME_H
#define CORE_LINEAR_SPARSE_VOLUME_H

#include "core/linear/prime/matrix.h"

/* About how many bytes it takes for each entry, and how many eliminations' time. */
enum { VOLUME_BYTES = 20, VOLUME_ELIMINATIONS = 12 };

/* Lowers *bits, if it can, to a bound on log2 |det m|, where the entries of the square m are taken
 * as integers. It stops once that is below `enough`. */
bool volume_bound(double *bits, const prime_matrix *m, double enough, computation *c);

#endif

/* Proving that a known divisor of a determinant is all of it. */
#ifndef CORE_LINEAR_SPARSE_DETERMINANT_H
#define CORE_LINEAR_SPARSE_DETERMINANT_H

#include "core/linear/sparse/triangle.h"

#include <gmp.h>

/* Whether the determinant of t's square, which `divisor` divides, is that or minus that. Their
 * quotient is bounded, and then found modulo enough primes. The diagonal of t holds units, and
 * t is not flipped. */
bool determinant_is(bool *is_equal, triangle *t, const mpz_t divisor, computation *c);

/* About how many nanoseconds that takes for the largest square that t can have. */
double determinant_cost(const triangle *t);

#endif

/* The field of q elements. An element is a polynomial in w, written as a number in base p. w is a
 * root of w^k = c, for the least such number c with which it generates the non-zero elements. These
 * numbers are part of the positions. */
#ifndef CORE_FINITE_GALOIS_H
#define CORE_FINITE_GALOIS_H

#include <stdint.h>

enum { GALOIS_MAX_SIZE = 1024 };

typedef struct {
    int p, q;
    int16_t logarithm[GALOIS_MAX_SIZE];
    int16_t power[2 * GALOIS_MAX_SIZE]; /* of w, twice round */
    int16_t successor[GALOIS_MAX_SIZE]; /* w^i + 1 */
} galois_field;

/* The prime of which q is a positive power, or 0. */
int galois_characteristic(int q);

/* O(q^2) at worst. */
void galois_init(galois_field *f, int q);

static inline int galois_multiply(const galois_field *f, int a, int b)
{
    return a && b ? f->power[f->logarithm[a] + f->logarithm[b]] : 0;
}

/* b is not 0. */
static inline int galois_divide(const galois_field *f, int a, int b)
{
    return a ? f->power[f->logarithm[a] + f->q - 1 - f->logarithm[b]] : 0;
}

static inline int galois_add(const galois_field *f, int a, int b)
{
    if (f->p == f->q)
        return a + b < f->p ? a + b : a + b - f->p;
    if (f->p == 2 || !a || !b)
        return a ^ b;
    return galois_multiply(f, b, f->successor[f->logarithm[galois_divide(f, a, b)]]);
}

static inline int galois_negate(const galois_field *f, int a)
{
    return galois_multiply(f, a, f->p - 1);
}

static inline int galois_subtract(const galois_field *f, int a, int b)
{
    return galois_add(f, a, galois_negate(f, b));
}

/* The exponent is positive. */
static inline int galois_raise(const galois_field *f, int a, int exponent)
{
    return a ? f->power[f->logarithm[a] * exponent % (f->q - 1)] : 0;
}

#endif

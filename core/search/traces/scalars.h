/* The field of galois.h with no branch in a sum or a product. A scalar has an element's digits in
 * base 2p - 1, so that adding two never carries, and a table reduces the result. */
#ifndef CORE_SEARCH_TRACES_SCALARS_H
#define CORE_SEARCH_TRACES_SCALARS_H

#include "core/finite/galois.h"

typedef uint16_t scalar;

enum { SCALAR_SUMS = 59049 /* 3^10, for q = 2^10 */ };

typedef struct {
    galois_field galois;
    scalar minus_one;
    scalar of[GALOIS_MAX_SIZE];        /* each element's */
    scalar power[4 * GALOIS_MAX_SIZE]; /* of w twice round, and then zeros */
    uint16_t logarithm[SCALAR_SUMS];   /* that of 0 is where the zeros start */
    scalar reduced[SCALAR_SUMS];
} scalar_field;

void scalar_field_init(scalar_field *f, int q);

static inline scalar scalar_add(const scalar_field *f, scalar a, scalar b)
{
    return f->reduced[a + b];
}

static inline scalar scalar_multiply(const scalar_field *f, scalar a, scalar b)
{
    return f->power[f->logarithm[a] + f->logarithm[b]];
}

/* a + b c. */
static inline scalar scalar_add_product(const scalar_field *f, scalar a, scalar b, scalar c)
{
    return scalar_add(f, a, scalar_multiply(f, b, c));
}

static inline scalar scalar_negate(const scalar_field *f, scalar a)
{
    return scalar_multiply(f, a, f->minus_one);
}

/* a is not 0. */
static inline scalar scalar_invert(const scalar_field *f, scalar a)
{
    return f->power[f->galois.q - 1 - f->logarithm[a]];
}

/* The element that it stands for. */
static inline int scalar_element(const scalar_field *f, scalar a)
{
    return a ? f->galois.power[f->logarithm[a]] : 0;
}

#endif

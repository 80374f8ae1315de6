/* The inner loops of elimination modulo a prime. loops_body.h has their one text, which is compiled
 * for each instruction set. */
#ifndef CORE_LINEAR_PRIME_LOOPS_H
#define CORE_LINEAR_PRIME_LOOPS_H

#include "core/linear/prime/matrix.h"
#include "core/linear/rows.h"

/* What a sparse row makes of a row of `out`. Its first term is no column's, but multiplies the old
 * row of `out`. */
typedef enum {
    COMBINE_ANEW,  /* the sum of the other terms */
    COMBINE_ONTO,  /* the sum of all */
    COMBINE_CARRY, /* that sum in the integers, divided by p, which is fast and divides it */
} combine_mode;

/* Doubles. Both sides are multiples of PRIME_LANES. */
typedef struct {
    double *entries;
    size_t rows, columns, stride;
} real_matrix;

typedef struct {
    bool (*is_usable)(void);
    /* out -= a b in the columns from `first` on. Only `a` may start in the middle of a row; it may
     * lie in `out` before that column. If b is one row, it may be `out`. */
    void (*subtract_product)(prime_field f, const prime_matrix *out, const prime_matrix *a,
                             const prime_matrix *b, size_t first);
    /* out = a b, one row after another, so `out` may be rows of b. But for a carry, the terms of
     * `a` are residues. The old entries of `out` are below 2^27 in size. */
    void (*combine)(prime_field f, const prime_matrix *out, const sparse_rows *a,
                    const prime_matrix *b, combine_mode mode);
    /* out -= a b, with rounding. */
    void (*subtract_real_product)(const real_matrix *out, const real_matrix *a,
                                  const real_matrix *b);
} prime_loops;

extern const prime_loops prime_loops_portable, prime_loops_avx2, prime_loops_avx512;

static inline const prime_loops *prime_loops_best(void)
{
#ifdef __x86_64__
    if (prime_loops_avx512.is_usable())
        return &prime_loops_avx512;
    if (prime_loops_avx2.is_usable())
        return &prime_loops_avx2;
#endif
    return &prime_loops_portable;
}

#endif

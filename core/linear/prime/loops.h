/* The inner loops of elimination modulo a prime. loops_body.h has their one text, which is compiled
 * for each instruction set. */
#ifndef CORE_LINEAR_PRIME_LOOPS_H
#define CORE_LINEAR_PRIME_LOOPS_H

#include "core/linear/prime/matrix.h"

typedef struct {
    bool (*is_usable)(void);
    /* out -= a b in the columns from `first` on. Only `a` may start in the middle of a row; it may
     * lie in `out` before that column. If b is one row, it may be `out`. */
    void (*subtract_product)(prime_field f, const prime_matrix *out, const prime_matrix *a,
                             const prime_matrix *b, size_t first);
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

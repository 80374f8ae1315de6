/* The loops for AVX-512. */
#include "core/linear/prime/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_usable(void)
{
    return __builtin_cpu_supports("avx512f");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#else
#pragma GCC target("avx512f")
#endif

enum { LANES = 8, TILE_ROWS = 8 };
typedef __m512d reals;

static inline reals load(const int32_t *from)
{
    return _mm512_cvtepi32_pd(_mm256_loadu_si256((const void *)from));
}

static inline void store(int32_t *to, reals x)
{
    _mm256_storeu_si256((void *)to, _mm512_cvtpd_epi32(x));
}

static inline reals multiply_add(reals x, double y, reals z)
{
    return _mm512_fmadd_pd(x, _mm512_set1_pd(y), z);
}

static inline reals nearest(reals x)
{
    return _mm512_roundscale_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

#include "core/linear/prime/loops_body.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const prime_loops prime_loops_avx512 = {is_usable, subtract_product, combine,
                                        subtract_real_product};
#endif

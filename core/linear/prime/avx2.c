/* The loops for AVX2. */
#include "core/linear/prime/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_usable(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

enum { LANES = 4, TILE_ROWS = 4 };
typedef __m256d reals;

static inline reals load(const int32_t *from)
{
    return _mm256_cvtepi32_pd(_mm_loadu_si128((const void *)from));
}

static inline void store(int32_t *to, reals x)
{
    _mm_storeu_si128((void *)to, _mm256_cvtpd_epi32(x));
}

static inline reals multiply_add(reals x, double y, reals z)
{
    return _mm256_fmadd_pd(x, _mm256_set1_pd(y), z);
}

static inline reals nearest(reals x)
{
    return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

#include "core/linear/prime/loops_body.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const prime_loops prime_loops_avx2 = {is_usable, subtract_product, combine, subtract_real_product};
#endif

/* The vector kernel with AVX-512 VBMI, for up to 63 vertices. */
#include "core/search/tables/search.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_supported(void)
{
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("bmi2");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512bw,avx512vbmi,bmi,bmi2"))),              \
                             apply_to = function)
#else
#pragma GCC target("avx512bw,avx512vbmi,bmi,bmi2")
#endif

enum { WIDTH = 64 };
typedef uint8_t vec __attribute__((vector_size(WIDTH)));

static inline vec lookup(vec column, vec at)
{
    return (vec)_mm512_permutexvar_epi8((__m512i)at, (__m512i)column);
}

static inline vec least(vec a, vec b)
{
    return (vec)_mm512_min_epu8((__m512i)a, (__m512i)b);
}

static inline uint64_t zero_lanes(vec a)
{
    return _mm512_testn_epi8_mask((__m512i)a, (__m512i)a);
}

#include "core/search/tables/vector.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const sims_kernel sims_avx512 = {"avx512", WIDTH, is_supported, KERNEL_MOVES};
#endif

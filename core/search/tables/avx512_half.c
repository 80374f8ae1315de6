/* The vector kernel with AVX-512 VBMI on half registers, for up to 31 vertices. */
#include "core/search/tables/search.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_supported(void)
{
    return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("bmi2");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512bw,avx512vl,avx512vbmi,bmi,bmi2"))),     \
                             apply_to = function)
#else
#pragma GCC target("avx512bw,avx512vl,avx512vbmi,bmi,bmi2")
#endif

enum { WIDTH = 32 };
typedef uint8_t vec __attribute__((vector_size(WIDTH)));

static inline vec lookup(vec column, vec at)
{
    return (vec)_mm256_permutexvar_epi8((__m256i)at, (__m256i)column);
}

static inline vec least(vec a, vec b)
{
    return (vec)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

static inline uint64_t zero_lanes(vec a)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(a == 0));
}

#include "core/search/tables/vector.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const sims_kernel sims_avx512_half = {"avx512 half", WIDTH, is_supported, KERNEL_MOVES};
#endif

/* The vector kernel with AVX2, for up to 31 vertices. */
#include "core/search/tables/search.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_supported(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,bmi2")
#endif

enum { WIDTH = 32 };
typedef uint8_t vec __attribute__((vector_size(WIDTH)));

static inline vec lookup(vec column, vec at)
{
    /* A shuffle stays within its half of the register, so each half of the column is copied to
     * both. As a broadcast, that comes free with the load. */
    const __m128i *halves = (const void *)&column;
    __m256i low = _mm256_broadcastsi128_si256(halves[0]);
    __m256i high = _mm256_broadcastsi128_si256(halves[1]);
    return (vec)_mm256_blendv_epi8(_mm256_shuffle_epi8(low, (__m256i)at),
                                   _mm256_shuffle_epi8(high, (__m256i)at),
                                   _mm256_slli_epi16((__m256i)at, 3));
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

const sims_kernel sims_avx2 = {"avx2", WIDTH, is_supported, KERNEL_MOVES};
#endif

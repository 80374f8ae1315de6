/* The vector kernel with AVX2 on half registers, for up to 15 vertices. It has the shuffle of
 * SSSE3, and gains by instructions that keep their operands. */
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

enum { WIDTH = 16 };
typedef uint8_t vec __attribute__((vector_size(WIDTH)));

static inline vec lookup(vec column, vec at)
{
    return (vec)_mm_shuffle_epi8((__m128i)column, (__m128i)at);
}

static inline vec least(vec a, vec b)
{
    return (vec)_mm_min_epu8((__m128i)a, (__m128i)b);
}

static inline uint64_t zero_lanes(vec a)
{
    return (uint32_t)_mm_movemask_epi8((__m128i)(a == 0));
}

#include "core/search/tables/vector.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const sims_kernel sims_avx2_half = {"avx2 half", WIDTH, is_supported, KERNEL_MOVES};
#endif

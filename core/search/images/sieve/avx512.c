/* The sieve with AVX-512 VBMI: four permutations of 16 points to a register, two of 32 or one
 * of 64. */
#include "core/search/images/sieve/kernel.h"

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

enum { PACK_BYTES = 64, WIDEST = 64 };
typedef __m512i pack;

/* That shuffle reaches across the register, so the second of two takes points of its own. */
ALWAYS_INLINE pack set_apart(pack p)
{
    return _mm512_mask_add_epi8(p, UINT64_MAX << 32, p, _mm512_set1_epi8(32));
}

ALWAYS_INLINE pack pack_repeat(const uint8_t *p, size_t width)
{
    if (width == 16)
        return _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)p));
    return width == 32 ? set_apart(_mm512_broadcast_i64x4(_mm256_loadu_si256((const void *)p)))
                       : _mm512_loadu_si512(p);
}

ALWAYS_INLINE pack pack_gather(const uint8_t *const *p, size_t offset, size_t width)
{
    if (width == 64)
        return _mm512_loadu_si512(p[0] + offset);
    if (width == 32)
        return set_apart(_mm512_inserti64x4(
            _mm512_castsi256_si512(_mm256_loadu_si256((const void *)(p[0] + offset))),
            _mm256_loadu_si256((const void *)(p[1] + offset)), 1));
    pack all = pack_repeat(p[0] + offset, width);
    all = _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(p[1] + offset)), 1);
    all = _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(p[2] + offset)), 2);
    return _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(p[3] + offset)), 3);
}

ALWAYS_INLINE void pack_deal(pack *x, pack *y, const uint8_t *p)
{
    pack first = _mm512_loadu_si512(p);
    pack second = _mm512_loadu_si512(p + PACK_BYTES);
    *x = _mm512_shuffle_i64x2(first, second, 0x88);
    *y = _mm512_shuffle_i64x2(first, second, 0xdd);
}

ALWAYS_INLINE pack pack_then(pack p, pack q, size_t width)
{
    return width == 16 ? _mm512_shuffle_epi8(q, p) : _mm512_permutexvar_epi8(p, q);
}

ALWAYS_INLINE uint64_t pack_differ(pack p, pack q)
{
    return _mm512_cmpneq_epi64_mask(p, q);
}

#include "core/search/images/sieve/vector.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const sieve_kernel sieve_avx512 = {"avx512", WIDEST, is_supported, expand, evaluate, sift};
#endif

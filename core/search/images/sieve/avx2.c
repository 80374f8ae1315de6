/* The sieve with AVX2: two permutations of 16 points to a register. A wider one would take several
 * shuffles to a product, where the plain kernel takes a load or two. */
#include "core/search/images/sieve/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

static bool is_supported(void)
{
    return __builtin_cpu_supports("avx2");
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

enum { PACK_BYTES = 32, WIDEST = 16 };
typedef __m256i pack;

ALWAYS_INLINE pack pack_repeat(const uint8_t *p, size_t width)
{
    (void)width;
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)p));
}

ALWAYS_INLINE pack pack_gather(const uint8_t *const *p, size_t offset, size_t width)
{
    return _mm256_inserti128_si256(pack_repeat(p[0] + offset, width),
                                   _mm_loadu_si128((const void *)(p[1] + offset)), 1);
}

ALWAYS_INLINE void pack_deal(pack *x, pack *y, const uint8_t *p)
{
    const uint8_t *both[] = {p, p + 32};
    *x = pack_gather(both, 0, 16);
    *y = pack_gather(both, 16, 16);
}

ALWAYS_INLINE pack pack_then(pack p, pack q, size_t width)
{
    (void)width;
    return _mm256_shuffle_epi8(q, p);
}

ALWAYS_INLINE uint64_t pack_differ(pack p, pack q)
{
    return 15U ^ (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(p, q)));
}

#include "core/search/images/sieve/vector.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const sieve_kernel sieve_avx2 = {"avx2", WIDEST, is_supported, expand, evaluate, sift};
#endif

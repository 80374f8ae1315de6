/* The sieve with NEON: a permutation of 16 points to a register. */
#include "core/search/images/sieve/kernel.h"

#ifdef __aarch64__
#include <arm_neon.h>

static bool is_supported(void)
{
    return true;
}

enum { PACK_BYTES = 16, WIDEST = 16 };
typedef uint8x16_t pack;

ALWAYS_INLINE pack pack_repeat(const uint8_t *p, size_t width)
{
    (void)width;
    return vld1q_u8(p);
}

ALWAYS_INLINE pack pack_gather(const uint8_t *const *p, size_t offset, size_t width)
{
    return pack_repeat(p[0] + offset, width);
}

ALWAYS_INLINE void pack_deal(pack *x, pack *y, const uint8_t *p)
{
    *x = vld1q_u8(p);
    *y = vld1q_u8(p + 16);
}

ALWAYS_INLINE pack pack_then(pack p, pack q, size_t width)
{
    (void)width;
    return vqtbl1q_u8(q, p);
}

/* The two halves are of one permutation, so the first bit speaks for both. */
ALWAYS_INLINE uint64_t pack_differ(pack p, pack q)
{
    return vmaxvq_u32(vreinterpretq_u32_u8(veorq_u8(p, q))) != 0;
}

#include "core/search/images/sieve/vector.h"

const sieve_kernel sieve_neon = {"neon", WIDEST, is_supported, expand, evaluate, sift};
#endif

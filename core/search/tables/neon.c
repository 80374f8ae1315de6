/* The vector kernel with NEON, which every arm64 processor has, for up to 15 vertices. */
#include "core/search/tables/search.h"

#ifdef __aarch64__
#include <arm_neon.h>

static bool is_supported(void)
{
    return true;
}

enum { WIDTH = 16 };
typedef uint8_t vec __attribute__((vector_size(WIDTH)));

static inline vec lookup(vec column, vec at)
{
    return (vec)vqtbl1q_u8((uint8x16_t)column, (uint8x16_t)at);
}

static inline vec least(vec a, vec b)
{
    return (vec)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
}

static inline uint64_t zero_lanes(vec a)
{
    const vec bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t bits = (uint8x16_t)((vec)(a == 0) & bit);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

#include "core/search/tables/vector.h"

const sims_kernel sims_neon = {"neon", WIDTH, is_supported, KERNEL_MOVES};
#endif

/* A permutation of up to 15 points in one vector register, so that composing two is one shuffle.
 * Points count from 1. Lane 0, and each lane whose image is not known, holds 0, which every
 * permutation leads back to. A function that composes is marked SHUFFLING. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_PERMUTATION_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_PERMUTATION_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__)
#include <immintrin.h>
#define SHUFFLING __attribute__((target("ssse3,popcnt")))
#elif defined(__aarch64__)
#include <arm_neon.h>
#define SHUFFLING
#else
#define SHUFFLING
#endif

enum { PERMUTATION_LANES = 16 };
typedef uint8_t permutation __attribute__((vector_size(PERMUTATION_LANES)));

static inline bool permutations_are_supported(void)
{
#if defined(__x86_64__)
    return __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("popcnt");
#else
    return true;
#endif
}

/* First p, then q. */
SHUFFLING static inline permutation then(permutation p, permutation q)
{
#if defined(__x86_64__)
    return (permutation)_mm_shuffle_epi8((__m128i)q, (__m128i)p);
#elif defined(__aarch64__)
    return (permutation)vqtbl1q_u8((uint8x16_t)q, (uint8x16_t)p);
#else
    for (int i = 0; i < PERMUTATION_LANES; i++)
        p[i] = q[p[i]];
    return p;
#endif
}

/* A bit for each lane in which the two agree. */
static inline uint32_t agreeing(permutation p, permutation q)
{
#if defined(__x86_64__)
    return (uint32_t)_mm_movemask_epi8((__m128i)(p == q));
#elif defined(__aarch64__)
    const permutation bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t bits = (uint8x16_t)((permutation)(p == q) & bit);
    return vaddv_u8(vget_low_u8(bits)) | (uint32_t)vaddv_u8(vget_high_u8(bits)) << 8;
#else
    uint32_t lanes = 0;
    for (int i = 0; i < PERMUTATION_LANES; i++)
        lanes |= (uint32_t)(p[i] == q[i]) << i;
    return lanes;
#endif
}

enum { EVERY_LANE = (1 << PERMUTATION_LANES) - 1 };

static inline uint32_t unknown_lanes(permutation p)
{
    return agreeing(p, (permutation){0});
}

static inline permutation lane_numbers(void)
{
    return (permutation){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

/* The partial permutation that takes only `point`, to `image`. */
static inline permutation in_lane(int point, int image)
{
    return (permutation)(lane_numbers() == (uint8_t)point) & (uint8_t)image;
}

static inline permutation identity(int degree)
{
    return lane_numbers() & (permutation)(lane_numbers() <= (uint8_t)degree);
}

static inline bool is_odd(permutation p, int degree)
{
    uint32_t taken = 0;
    uint32_t inversions = 0;
    for (int v = 1; v <= degree; v++) {
        inversions ^= taken >> p[v];
        taken |= 1U << p[v];
    }
    return __builtin_parity(inversions);
}

/* Four bits for each length, with the number of cycles that have it. */
static inline uint64_t cycle_shape(permutation p, int degree)
{
    uint64_t shape = 0;
    for (uint32_t unmet = (2U << degree) - 2; unmet;) {
        uint64_t length = 1;
        for (int v = __builtin_ctz(unmet); unmet >> v & 1; v = p[v], length <<= 4)
            unmet ^= 1U << v;
        shape += length;
    }
    return shape;
}

typedef struct {
    permutation b[2]; /* and its inverse */
} invertible;

#endif

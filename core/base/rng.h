/* Seeded random numbers: SplitMix64 (Steele, Lea and Flood, 2014). The samples of a `random` job
 * and the dealing of shards are defined by these functions, so their values must never change. */
#ifndef CORE_BASE_RNG_H
#define CORE_BASE_RNG_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

static inline uint64_t rng_next(rng *r)
{
    uint64_t z = r->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Folds `value` into a running hash. */
static inline uint64_t rng_mix(uint64_t hash, uint64_t value)
{
    rng r = {hash ^ value};
    return rng_next(&r);
}

/* Exactly uniform on 0 .. n - 1, for n > 0. */
static inline uint32_t rng_below(rng *r, uint32_t n)
{
    for (;;) {
        uint64_t scaled = (rng_next(r) >> 32) * n;
        if ((uint32_t)scaled >= n || (uint32_t)scaled >= (0U - n) % n)
            return (uint32_t)(scaled >> 32);
    }
}

#endif

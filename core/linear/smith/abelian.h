/* A finitely generated abelian group, gathered one cyclic summand at a time. */
#ifndef CORE_LINEAR_SMITH_ABELIAN_H
#define CORE_LINEAR_SMITH_ABELIAN_H

#include "core/base/buffer.h"

#include <gmp.h>

/* {0} is the trivial group. */
typedef struct {
    mpz_t *factors; /* the invariant factors above 1, each a multiple of the next */
    size_t count, capacity;
    size_t betti; /* the number of summands Z */
} abelian_group;

/* GMP's own function takes a long, which may be narrower. */
static inline void abelian_set(mpz_t z, int64_t x)
{
    if (x == (long)x) {
        mpz_set_si(z, (long)x);
        return;
    }
    mpz_set_si(z, (long)(x >> 32));
    mpz_mul_2exp(z, z, 32);
    mpz_add_ui(z, z, (uint32_t)x);
}

/* Adds a summand of a positive order. False when memory runs out. O(log count) divisions for each
 * factor that changes. */
bool abelian_add(abelian_group *g, const mpz_t order);
bool abelian_add_small(abelian_group *g, int64_t order);
bool abelian_add_group(abelian_group *g, const abelian_group *other);

/* Appends JSON: the invariant factors, rising, then a 0 for each Z. */
void abelian_spell(buffer *out, const abelian_group *g);

/* Appends a positive number in decimal. */
void abelian_spell_order(buffer *out, const mpz_t order);

/* Makes the group trivial and keeps its memory. */
static inline void abelian_reset(abelian_group *g)
{
    g->count = g->betti = 0;
}

void abelian_clear(abelian_group *g);

#endif

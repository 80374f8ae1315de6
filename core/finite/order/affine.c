/* The levels where verify.c would try every point against every other: H is large, but two points
 * have a trivial stabilizer. Then G is most often H Z, for a regular normal subgroup Z that
 * commutators generate. That form alone proves that H is the stabilizer. */
#include "core/finite/order/chain.h"

enum { USELESS_IN_A_ROW = 6 };

static void add_commutator(buffer *product, const chain *c, size_t level)
{
    buffer u = {0};
    buffer v = {0};
    chain_random(&u, c, level);
    chain_random(&v, c, level);
    for (int half = 0; half < 2; half++) {
        buffer_add(product, u.data, u.size);
        buffer_add(product, v.data, v.size);
        factors_invert(&u, 0);
        factors_invert(&v, 0);
    }
    product->failed |= u.failed || v.failed;
    buffer_clear(&u);
    buffer_clear(&v);
}

/* Whether commutators make Z a group with one level, which has the whole orbit. */
static bool find_regular(chain *z, buffer *product, const chain *c, size_t level)
{
    const forest *orbit = &c->levels[level].orbit;
    if (!chain_add_level(z, orbit->points[0]))
        return false;
    for (int useless = 0; !c->work->status && z->count == 1 && useless < USELESS_IN_A_ROW;) {
        buffer_reset(product);
        add_commutator(product, c, level);
        if (chain_sift_fully(z, 0, product))
            useless += z->levels[0].orbit.size == orbit->size ? USELESS_IN_A_ROW / 2 : 1;
    }
    return !c->work->status && z->count == 1 && z->levels[0].orbit.size == orbit->size &&
           chain_verify(z, 0);
}

static bool normalizes(chain *z, buffer *product, factor h)
{
    for (size_t i = 0; i < factors_count(&z->levels[0].generators); i++) {
        buffer_reset(product);
        factors_add(product, factor_inverse(h));
        factors_add(product, factors_at(&z->levels[0].generators, i));
        factors_add(product, h);
        if (!chain_sift_fully(z, 0, product))
            return false;
    }
    return true;
}

bool chain_verify_affine(chain *c, size_t level)
{
    chain z = {c->work};
    buffer product = {0};
    buffer generators = {0};
    chain_generators(&generators, c, level + 1);
    bool held = chain_ok(c->work, !generators.failed) && find_regular(&z, &product, c, level);
    for (size_t i = 0; held && i < factors_count(&generators); i++)
        held = normalizes(&z, &product, factors_at(&generators, i));
    held = held && chain_divide(c, level, &z.levels[0].orbit);
    buffer_clear(&product);
    buffer_clear(&generators);
    chain_clear(&z);
    return held;
}

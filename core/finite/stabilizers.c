#include "core/finite/stabilizers.h"

perm perm_identity(void)
{
    perm identity;
    for (int i = 0; i < PERM_POINTS; i++)
        identity.to[i] = (uint8_t)i;
    return identity;
}

perm perm_inverse(const perm *a)
{
    perm inverse;
    for (int i = 0; i < PERM_POINTS; i++)
        inverse.to[a->to[i]] = (uint8_t)i;
    return inverse;
}

void stabilizers_reset(stabilizers *s)
{
    for (int k = 0; k < PERM_POINTS; k++) {
        s->of[k].orbit = 1U << k;
        s->of[k].generator_count = 0;
        s->of[k].there[k] = s->of[k].back[k] = perm_identity();
    }
}

bool stabilizers_have(const stabilizers *s, const perm *g)
{
    perm rest = *g;
    for (int k = 0; k < PERM_POINTS; k++) {
        if (rest.to[k] == k)
            continue;
        if (!(s->of[k].orbit >> rest.to[k] & 1))
            return false;
        rest = perm_product(&rest, &s->of[k].back[rest.to[k]]);
    }
    return true;
}

static void add_generator(stabilizers *s, int k, const perm *g);

/* g fixes the points before k. The recursion is no deeper than the orbits are long together. */
static void add_coset(stabilizers *s, int k, const perm *g)
{
    stabilizer *level = &s->of[k];
    int image = g->to[k];
    if (level->orbit >> image & 1) {
        perm rest = perm_product(g, &level->back[image]);
        add_generator(s, k + 1, &rest);
        return;
    }
    level->orbit |= 1U << image;
    level->there[image] = *g;
    level->back[image] = perm_inverse(g);
    for (int i = 0; i < level->generator_count; i++) {
        perm next = perm_product(g, &level->generators[i]);
        add_coset(s, k, &next);
    }
}

static void add_generator(stabilizers *s, int k, const perm *g)
{
    if (k == PERM_POINTS || stabilizers_have(s, g))
        return;
    stabilizer *level = &s->of[k];
    level->generators[level->generator_count++] = *g;
    for (uint32_t rest = level->orbit; rest; rest &= rest - 1) {
        perm next = perm_product(&level->there[__builtin_ctz(rest)], g);
        add_coset(s, k, &next);
    }
}

void stabilizers_add(stabilizers *s, const perm *generator)
{
    add_generator(s, 0, generator);
}

int stabilizers_order(const stabilizers *s)
{
    int order = 1;
    for (int k = 0; k < PERM_POINTS; k++)
        order *= __builtin_popcount(s->of[k].orbit);
    return order;
}

/* Schreier and Sims's method with every transversal written out in bytes, as in Knuth, "Efficient
 * representation of perm groups" (1991). Level k is the stabilizer of the points before k. The
 * recursion is at most twice the degree deep.
 *
 * It stands beside chain.h because a census finds millions of orders at such degrees, and here it
 * is many times faster: see `make bench PARTS=targets`. */
#include "core/base/scratch.h"
#include "core/finite/order/order.h"

/* A level's generators each enlarge it, and no chain of subgroups of S_n has 3n/2 steps. */
#define MOST_GENERATORS(degree) (3 * (degree) / 2)

typedef struct {
    size_t degree;
    /* For each level: for each point of k's orbit, a permutation that takes k there and then its
     * inverse; and after those the generators. */
    uint8_t *permutations;
    uint64_t size, enough; /* the product of the orbits' sizes, if `enough` is not 0 */
    uint64_t in_orbit[ORDER_SMALL_DEGREE];
    uint8_t generators[ORDER_SMALL_DEGREE];
} byte_levels;

static uint8_t *stored(const byte_levels *c, size_t k, size_t i)
{
    return c->permutations + (k * (2 * c->degree + MOST_GENERATORS(c->degree)) + i) * c->degree;
}

static bool holds(const byte_levels *c, size_t k, const uint8_t *g)
{
    uint8_t h[ORDER_SMALL_DEGREE];
    memcpy(h, g, c->degree);
    for (; k + 1 < c->degree; k++) {
        if (h[k] == k)
            continue;
        if (!(c->in_orbit[k] >> h[k] & 1))
            return false;
        const uint8_t *back = stored(c, k, 2 * (size_t)h[k] + 1);
        for (size_t v = k + 1; v < c->degree; v++)
            h[v] = back[h[v]];
    }
    return true;
}

static bool is_enough(const byte_levels *c)
{
    return c->enough && c->size >= c->enough;
}

static void extend(byte_levels *c, size_t k, const uint8_t *g);

/* Follows generator i of level k from the point v. Returns the point reached if it is new. */
static uint64_t follow(byte_levels *c, size_t k, size_t v, size_t i)
{
    const uint8_t *there = stored(c, k, 2 * v);
    const uint8_t *g = stored(c, k, 2 * c->degree + i);
    size_t w = g[v];
    uint8_t *onward = stored(c, k, 2 * w);
    uint8_t *back = stored(c, k, 2 * w + 1);
    if (!(c->in_orbit[k] >> w & 1)) {
        for (size_t u = 0; u < c->degree; u++)
            back[onward[u] = g[there[u]]] = (uint8_t)u;
        if (c->enough) {
            uint64_t before = (uint64_t)__builtin_popcountll(c->in_orbit[k]);
            if (__builtin_add_overflow(c->size, c->size / before, &c->size))
                c->size = UINT64_MAX;
        }
        c->in_orbit[k] |= UINT64_C(1) << w;
        return UINT64_C(1) << w;
    }
    uint8_t schreier[ORDER_SMALL_DEGREE] = {0};
    for (size_t u = 0; u < c->degree; u++)
        schreier[u] = back[g[there[u]]];
    extend(c, k + 1, schreier);
    return 0;
}

/* Adds g, which fixes the points before k, to level k. */
static void extend(byte_levels *c, size_t k, const uint8_t *g)
{
    if (is_enough(c) || holds(c, k, g))
        return;
    for (size_t u = 0; !c->generators[k] && u < c->degree; u++)
        stored(c, k, 2 * k)[u] = stored(c, k, 2 * k + 1)[u] = (uint8_t)u;
    size_t last = c->generators[k]++;
    memcpy(stored(c, k, 2 * c->degree + last), g, c->degree);
    uint64_t old = c->in_orbit[k];
    for (uint64_t waiting = old; waiting && !is_enough(c);) {
        size_t v = (size_t)__builtin_ctzll(waiting);
        waiting &= waiting - 1;
        for (size_t i = old >> v & 1 ? last : 0; i <= last; i++)
            waiting |= follow(c, k, v, i);
    }
}

uint64_t order_of_small(mpz_t order, const permutation_group *g, uint64_t enough, buffer *scratch)
{
    size_t n = g->degree;
    byte_levels c = {n, scratch_array(scratch, n * n, 2 * n + MOST_GENERATORS(n)), 1, enough};
    if (!c.permutations)
        return 0;
    for (size_t k = 0; k < n; k++)
        c.in_orbit[k] = UINT64_C(1) << k;
    for (size_t i = 0; i < g->count; i++) {
        uint8_t bytes[ORDER_SMALL_DEGREE] = {0};
        for (size_t v = 0; v < n; v++)
            bytes[v] = (uint8_t)g->images[i * n + v];
        extend(&c, 0, bytes);
    }
    if (enough)
        return c.size;
    mpz_set_ui(order, 1);
    for (size_t k = 0; k < n; k++)
        mpz_mul_ui(order, order, (unsigned long)__builtin_popcountll(c.in_orbit[k]));
    return 1;
}

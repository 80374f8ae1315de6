#include "core/finite/numbering.h"

#include "core/base/scratch.h"
#include "core/finite/order/chain.h"

#include <stdlib.h>

enum { TRIES_FOR_EACH_COUNT = 40 };

static point least_moved(const permutation_group *g)
{
    for (size_t v = 0;; v++)
        for (size_t i = 0; i < g->count; i++)
            if ((size_t)g->images[i * g->degree + v] != v)
                return (point)v;
}

/* Fills `back` with some transversal, from the Schreier tree. */
static bool write_level(numbering_level *level, const forest *orbit, uint32_t order)
{
    size_t degree = orbit->degree;
    point *place = malloc((2 * orbit->size + 1) * degree * sizeof *place);
    if (!place)
        return false;
    *level = (numbering_level){(uint32_t)orbit->size, order / (uint32_t)orbit->size, place,
                               place + degree, place + (orbit->size + 1) * degree};
    for (point v = 0, count = 0; (size_t)v < degree; v++)
        place[v] = orbit->edges[v] == FOREST_OUTSIDE ? -1 : count++;
    points_in_order(level->back, degree);
    for (size_t i = 1; i < orbit->size; i++) {
        point v = orbit->points[i];
        const point *step = factors_at(&orbit->labels, (size_t)orbit->edges[v]).image;
        const point *rest = level->back + (size_t)place[step[v]] * degree;
        for (size_t u = 0; u < degree; u++)
            level->back[(size_t)place[v] * degree + u] = rest[step[u]];
    }
    return true;
}

/* Adds g's level, and makes g the next one's group, whose generators are kept in `images`. */
static bool descend(numbering *n, permutation_group *g, uint32_t order, buffer *images,
                    chain_work *work)
{
    chain c = {work};
    buffer generators = {0};
    n->base[n->length] = least_moved(g);
    if (chain_add_level(&c, n->base[n->length]))
        chain_build(&c, g, order);
    bool ok = !work->status && write_level(&n->levels[n->length++], &c.levels[0].orbit, order);
    chain_generators(&generators, &c, 1);
    buffer_reset(images);
    for (size_t i = 0; i < factors_count(&generators); i++)
        buffer_add(images, factors_at(&generators, i).image, n->degree * sizeof(point));
    *g = (permutation_group){n->degree, factors_count(&generators), (point *)images->data};
    ok = ok && !generators.failed && !images->failed;
    buffer_clear(&generators);
    chain_clear(&c);
    return ok;
}

/* Makes a transversal's element the least of its coset. The later levels are written. */
static void lessen(const numbering *n, int k, point *there, point *back)
{
    size_t degree = n->degree;
    for (size_t v = 0; v < degree; v++)
        there[back[v]] = (point)v;
    while (++k < n->length) {
        const numbering_level *level = &n->levels[k];
        point best = n->base[k];
        for (point v = best; (size_t)v < degree; v++)
            best = level->place[v] >= 0 && there[v] < there[best] ? v : best;
        const point *first = level->there + (size_t)level->place[best] * degree;
        for (size_t v = 0; v < degree; v++)
            back[v] = there[first[v]];
        memcpy(there, back, degree * sizeof *there);
    }
    for (size_t v = 0; v < degree; v++)
        back[there[v]] = (point)v;
}

bool numbering_build(numbering *n, const permutation_group *g, uint32_t order)
{
    *n = (numbering){g->degree, order};
    permutation_group level = *g;
    buffer images = {0};
    chain_work work;
    bool ok = chain_work_start(&work, g->degree, NULL);
    for (; ok && order > 1; order = n->levels[n->length > 0 ? n->length - 1 : 0].weight)
        ok = descend(n, &level, order, &images, &work);
    for (int k = n->length - 1; ok && k >= 0; k--)
        for (size_t at = 0; at < n->levels[k].size * n->degree; at += n->degree)
            lessen(n, k, n->levels[k].there + at, n->levels[k].back + at);
    chain_work_clear(&work);
    buffer_clear(&images);
    return ok;
}

void numbering_clear(numbering *n)
{
    for (int k = 0; k < n->length; k++)
        free(n->levels[k].place);
    *n = (numbering){0};
}

void numbering_move(const numbering *n, element e, point *points, size_t count)
{
    for (int k = n->length - 1; k >= 0; k--) {
        const numbering_level *level = &n->levels[k];
        const point *there = level->there + (k ? e % level->size : e) * n->degree;
        e = k ? e / level->size : 0;
        for (size_t i = 0; i < count; i++)
            points[i] = there[points[i]];
    }
}

void numbering_permutation(const numbering *n, point *images, element e)
{
    numbering_move(n, e, points_in_order(images, n->degree), n->degree);
}

element numbering_find(const numbering *n, const point *images)
{
    point base[NUMBERING_MAX_LEVELS];
    for (int k = 0; k < n->length; k++)
        base[k] = images[n->base[k]];
    return numbering_of_base(n, base);
}

bool numbering_has(const numbering *n, const point *images)
{
    const point *backs[NUMBERING_MAX_LEVELS];
    for (int k = 0; k < n->length; k++) {
        point v = images[n->base[k]];
        for (int j = 0; j < k; j++)
            v = backs[j][v];
        if (n->levels[k].place[v] < 0)
            return false;
        backs[k] = n->levels[k].back + (size_t)n->levels[k].place[v] * n->degree;
    }
    for (point start = 0; (size_t)start < n->degree; start++) {
        point v = images[start];
        for (int k = 0; k < n->length; k++)
            v = backs[k][v];
        if (v != start)
            return false;
    }
    return true;
}

element numbering_product(const numbering *n, element a, element b)
{
    point base[NUMBERING_MAX_LEVELS];
    memcpy(base, n->base, sizeof base);
    numbering_move(n, a, base, (size_t)n->length);
    numbering_move(n, b, base, (size_t)n->length);
    return numbering_of_base(n, base);
}

element numbering_inverse(const numbering *n, element e)
{
    point base[NUMBERING_MAX_LEVELS];
    memcpy(base, n->base, sizeof base);
    for (int k = 0; k < n->length; k++) {
        const numbering_level *level = &n->levels[k];
        const point *back = level->back + e / level->weight * n->degree;
        e %= level->weight;
        for (int i = 0; i < n->length; i++)
            base[i] = back[base[i]];
    }
    return numbering_of_base(n, base);
}

element numbering_power(const numbering *n, element e, uint32_t exponent)
{
    element power = exponent & 1 ? e : 0;
    while (exponent >>= 1) {
        e = numbering_product(n, e, e);
        power = exponent & 1 ? numbering_product(n, power, e) : power;
    }
    return power;
}

uint32_t numbering_order_of(const numbering *n, element e)
{
    uint32_t order = 1;
    for (uint32_t p = 2, rest = n->order; rest > 1; p++) {
        uint32_t others = n->order;
        for (; rest % p == 0; rest /= p)
            others /= p;
        for (element g = others < n->order ? numbering_power(n, e, others) : 0; g; order *= p)
            g = numbering_power(n, g, p);
    }
    return order;
}

/* With a constant length, the points stay in registers. */
static inline __attribute__((always_inline)) void
conjugate(element *images, const numbering *n, int length, element e, const factor *g, size_t count)
{
    const point *there[NUMBERING_MAX_LEVELS];
#pragma GCC unroll 6
    for (int k = length - 1; k >= 0; k--) {
        there[k] = n->levels[k].there + (k ? e % n->levels[k].size : e) * n->degree;
        e = k ? e / n->levels[k].size : 0;
    }
    for (size_t i = 0; i < count; i++) {
        point base[NUMBERING_MAX_LEVELS];
#pragma GCC unroll 6
        for (int j = 0; j < length; j++) {
            point v = g[i].inverse[n->base[j]];
#pragma GCC unroll 6
            for (int k = length - 1; k >= 0; k--)
                v = there[k][v];
            base[j] = g[i].image[v];
        }
        images[i] = numbering_of_base_at(n, length, base);
    }
}

void numbering_conjugates(element *images, const numbering *n, element e, const factor *g,
                          size_t count)
{
    if (n->length == 3)
        conjugate(images, n, 3, e, g, count);
    else if (n->length == 4)
        conjugate(images, n, 4, e, g, count);
    else if (n->length == 5)
        conjugate(images, n, 5, e, g, count);
    else
        conjugate(images, n, n->length, e, g, count);
}

element numbering_conjugate(const numbering *n, element e, factor g)
{
    numbering_conjugates(&e, n, e, &g, 1);
    return e;
}

uint32_t numbering_subgroup_order(const numbering *n, const element *generators, size_t count,
                                  buffer *scratch)
{
    if (count < 2)
        return count ? numbering_order_of(n, generators[0]) : 1;
    point *images = malloc(count * n->degree * sizeof *images);
    if (!images)
        return 0;
    for (size_t i = 0; i < count; i++)
        numbering_permutation(n, images + i * n->degree, generators[i]);
    /* A subgroup of more than half the order is everything. */
    uint64_t order = 0;
    stallings_status status = order_up_to(&order, &(permutation_group){n->degree, count, images},
                                          n->order / 2 + 1, UINT64_MAX, scratch);
    free(images);
    return status ? 0 : order > n->order / 2 ? n->order : (uint32_t)order;
}

size_t numbering_generators(element *generators, const numbering *n)
{
    buffer scratch = {0};
    rng random = {0};
    size_t count = 0;
    uint32_t order = 0;
    for (size_t tries = 0; !tries || (order && order < n->order); tries++) {
        count += tries % TRIES_FOR_EACH_COUNT == 0 && count < NUMBERING_MAX_LEVELS;
        for (size_t i = 0; i < count; i++)
            generators[i] = rng_below(&random, n->order);
        order = numbering_subgroup_order(n, generators, count, &scratch);
    }
    buffer_clear(&scratch);
    return order ? count : 0;
}

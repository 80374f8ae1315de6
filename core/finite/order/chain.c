/* Building a chain from random elements, and then verifying it from the last level up. */
#include "core/finite/order/chain.h"

#include "core/finite/order/elements.h"

#include <stdlib.h>
#include <string.h>

enum { MIXING_STEPS = 60, SIFTED_IN_A_ROW = 8, STEPS_BETWEEN_ASKS = 1 << 22 };

bool chain_work_start(chain_work *work, size_t degree, watch *w)
{
    *work = (chain_work){.most_steps = CHAIN_MOST_STEPS, .watch = w, .degree = degree};
    work->all = points_in_order(malloc(2 * degree * sizeof(point)), degree);
    work->spare = work->all ? work->all + degree : NULL;
    return chain_ok(work, work->all);
}

void chain_work_clear(chain_work *work)
{
    free(work->all);
    work->all = work->spare = NULL;
}

static bool charge(chain_work *work, const buffer *product, size_t points)
{
    work->steps += factors_count(product) * (uint64_t)points;
    if (work->steps >= work->next_ask && !work->status) {
        work->next_ask = work->steps + STEPS_BETWEEN_ASKS;
        work->status = work->steps > work->most_steps
                           ? STALLINGS_LIMIT
                           : watch_ask(work->watch, ORDER_STAGE, -1, NULL);
    }
    return chain_ok(work, !product->failed);
}

bool chain_add_level(chain *c, point base)
{
    double count = (double)c->count;
    if (c->count >= CHAIN_FEW_LEVELS &&
        count * count * count * (double)c->work->degree > CHAIN_MOST_SIZE) {
        c->work->status = STALLINGS_LIMIT;
        return false;
    }
    chain_level *levels = realloc(c->levels, (c->count + 1) * sizeof *levels);
    if (!levels) {
        c->work->status = STALLINGS_NO_MEMORY;
        return false;
    }
    c->levels = levels;
    chain_level *last = &levels[c->count++];
    *last = (chain_level){.orbit = {c->work->degree}};
    c->unproved = c->count;
    return chain_ok(c->work, forest_grow(&last->orbit, &(buffer){0}, &base, 1));
}

void chain_add_generator(chain *c, size_t level, const buffer *product)
{
    chain_level *l = &c->levels[level];
    point base = l->orbit.points[0];
    if (!charge(c->work, product, c->work->degree))
        return;
    chain_ok(c->work, factors_multiply(&l->generators, product, c->work->degree) &&
                          forest_grow(&l->orbit, &l->generators, &base, 1));
    c->unproved = c->unproved > level ? c->unproved : level + 1;
}

/* A point on the product's longest cycle is likely to have a large orbit, and so a short chain. */
static void add_last_level(chain *c, const buffer *product)
{
    size_t n = c->work->degree;
    point *image = points_in_order(malloc(n * sizeof *image), n);
    if (chain_ok(c->work, image)) {
        point *length = c->work->spare;
        factors_apply(image, n, product, 0);
        elements_cycles(length, image, n);
        point base = 0;
        for (point v = 1; (size_t)v < n; v++)
            base = length[v] > length[base] ? v : base;
        if (chain_add_level(c, base))
            chain_add_generator(c, c->count - 1, product);
    }
    free(image);
}

bool chain_sift(chain *c, size_t first, buffer *product, const point *points, size_t count)
{
    point *bases = c->work->spare;
    if (c->work->status)
        return false;
    for (size_t level = first; level < c->count; level++)
        bases[level] = c->levels[level].orbit.points[0];
    for (size_t level = first, applied = 0; level < c->count; level++) {
        const forest *orbit = &c->levels[level].orbit;
        factors_apply(bases + level, c->count - level, product, applied);
        applied = factors_count(product);
        point v = bases[level];
        if (orbit->edges[v] == FOREST_OUTSIDE) {
            chain_add_generator(c, level, product);
            return false;
        }
        forest_climb(product, orbit, v);
    }
    if (!charge(c->work, product, count))
        return false;
    memcpy(c->work->spare, points, count * sizeof *points);
    factors_apply(c->work->spare, count, product, 0);
    bool held = memcmp(c->work->spare, points, count * sizeof *points) == 0;
    if (!held)
        add_last_level(c, product);
    buffer_reset(product);
    return held;
}

bool chain_sift_fully(chain *c, size_t first, buffer *product)
{
    return chain_sift(c, first, product, c->work->all, c->work->degree);
}

bool chain_divide(chain *c, size_t level, const forest *tree)
{
    buffer product = {0};
    bool held = true;
    for (size_t i = 0; held && i < factors_count(&c->levels[level].generators); i++) {
        factor g = factors_at(&c->levels[level].generators, i);
        factors_add(&product, g);
        forest_climb(&product, tree, g.image[tree->points[0]]);
        held = chain_sift_fully(c, level + 1, &product);
    }
    buffer_clear(&product);
    return held;
}

void chain_random(buffer *product, const chain *c, size_t first)
{
    for (size_t level = first; level < c->count; level++) {
        const forest *orbit = &c->levels[level].orbit;
        forest_climb(product, orbit,
                     orbit->points[rng_below(&c->work->random, (uint32_t)orbit->size)]);
    }
}

void chain_generators(buffer *list, const chain *c, size_t first)
{
    for (size_t level = first; level < c->count; level++)
        buffer_add(list, c->levels[level].generators.data, c->levels[level].generators.size);
}

void chain_order(mpz_t order, const chain *c, size_t first)
{
    mpz_set_ui(order, 1);
    for (size_t level = first; level < c->count; level++)
        mpz_mul_ui(order, order, c->levels[level].orbit.size);
}

uint64_t chain_size(const chain *c)
{
    uint64_t size = 1;
    for (size_t level = 0; level < c->count; level++)
        if (__builtin_mul_overflow(size, c->levels[level].orbit.size, &size))
            return UINT64_MAX;
    return size;
}

void chain_clear(chain *c)
{
    for (size_t level = 0; level < c->count; level++) {
        forest_clear(&c->levels[level].orbit);
        factors_free(&c->levels[level].generators);
    }
    free(c->levels);
    *c = (chain){c->work};
}

/* Sifting only ever applies a product, so the element needs no inverse. */
static bool sift_element(chain *c, const point *g)
{
    buffer product = {0};
    factors_add(&product, (factor){(point *)g, NULL});
    bool held = chain_sift_fully(c, 0, &product);
    buffer_clear(&product);
    return held;
}

static bool goes_on(const chain *c, uint64_t enough)
{
    return !c->work->status && (!enough || chain_size(c) < enough);
}

void chain_build(chain *c, const permutation_group *g, uint64_t enough)
{
    buffer memory = {0};
    element_source source;
    if (!chain_ok(c->work, elements_start(&source, g, &memory)))
        return;
    for (size_t i = 0; i < MIXING_STEPS + 4 * g->count; i++)
        elements_next(&source);
    c->work->base_length = g->base_length;
    size_t generators = 0;
    while (goes_on(c, enough) && (c->unproved || generators < g->count)) {
        for (int run = 0; goes_on(c, enough) && run < SIFTED_IN_A_ROW;)
            run = sift_element(c, elements_next(&source)) ? run + 1 : 0;
        for (; goes_on(c, enough) && generators < g->count; generators++)
            sift_element(c, g->images + generators * g->degree);
        while (goes_on(c, enough) && c->unproved && chain_verify(c, c->unproved - 1))
            c->unproved--;
    }
    buffer_clear(&memory);
}

stallings_status order_by_chain(mpz_t order, const permutation_group *g, watch *w)
{
    chain_work work;
    chain c = {&work};
    if (chain_work_start(&work, g->degree, w))
        chain_build(&c, g, 0);
    chain_order(order, &c, 0);
    chain_clear(&c);
    chain_work_clear(&work);
    return work.status;
}

stallings_status order_up_to(uint64_t *order, const permutation_group *g, uint64_t enough,
                             uint64_t most_steps, buffer *scratch)
{
    if (g->degree <= ORDER_SMALL_DEGREE)
        return (*order = order_of_small(NULL, g, enough, scratch)) ? STALLINGS_OK
                                                                   : STALLINGS_NO_MEMORY;
    chain_work work;
    chain c = {&work};
    chain_work_start(&work, g->degree, NULL);
    work.most_steps = most_steps;
    chain_build(&c, g, enough);
    *order = chain_size(&c);
    chain_clear(&c);
    chain_work_clear(&work);
    return work.status;
}

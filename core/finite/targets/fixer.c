#include "core/finite/targets/fixer.h"

#include "core/base/scratch.h"
#include "core/finite/order/chain.h"

#include <stdlib.h>

/* An element's edge is 0 until it is met, and then 1 more than the generator that led to it. All
 * are 0 between calls. */
enum { EDGE_ROOT = UINT16_MAX };

enum { LEAST_LISTED_ORDER = 2000 };

typedef struct {
    const fixer *s;
    const target *t;
    uint16_t *edges;
    element *orbit;
    uint32_t size;
} orbit_walk;

static element apply(const target *t, factor g, element e)
{
    return t->on_elements ? (element)g.image[e] : numbering_conjugate(&t->elements, e, g);
}

static bool start(orbit_walk *w, const fixer *s, const target *t, fixer_memory *m)
{
    size_t order = t->elements.order;
    if (m->edges.size < order)
        m->edges.size = scratch_zeros(&m->edges, order, sizeof *w->edges) ? order : 0;
    *w = (orbit_walk){s, t, (uint16_t *)m->edges.data,
                      scratch_array(&m->orbit, order + 1, sizeof(element))};
    return m->edges.size && w->orbit;
}

/* Lists e's orbit, and returns true; but stops at an element below `floor`. Whether an image is new
 * cannot be foreseen, so no branch depends on it. */
static bool walk(orbit_walk *w, element e, element floor)
{
    const factor *generators = (const factor *)(const void *)w->s->generators.data;
    size_t count = factors_count(&w->s->generators);
    uint32_t size = 1;
    bool is_above = true;
    w->edges[w->orbit[0] = e] = EDGE_ROOT;
    for (uint32_t k = 0; is_above && k < size && size < w->s->order; k++) {
        element images[NUMBERING_BATCH];
        for (size_t i = 0; i < count; i++) {
            if (!w->t->on_elements && i % NUMBERING_BATCH == 0)
                numbering_conjugates(images, &w->t->elements, w->orbit[k], generators + i,
                                     count - i < NUMBERING_BATCH ? count - i : NUMBERING_BATCH);
            element next = w->t->on_elements ? (element)generators[i].image[w->orbit[k]]
                                             : images[i % NUMBERING_BATCH];
            uint16_t edge = w->edges[next];
            w->edges[w->orbit[size] = next] = (uint16_t)(edge | (edge == 0) * (i + 1));
            size += edge == 0;
            is_above &= next >= floor;
        }
    }
    w->size = size;
    return is_above;
}

static void forget(const orbit_walk *w)
{
    for (uint32_t k = 0; k < w->size; k++)
        w->edges[w->orbit[k]] = 0;
}

/* Appends the way from an element of the orbit to its root. */
static void climb(buffer *product, const orbit_walk *w, element e)
{
    while (w->edges[e] != EDGE_ROOT) {
        factor back = factor_inverse(factors_at(&w->s->generators, w->edges[e] - 1U));
        factors_add(product, back);
        e = apply(w->t, back, e);
    }
}

static bool add_generator(fixer *s, const point *g, size_t degree)
{
    buffer product = {0};
    factors_add(&product, (factor){(point *)g, NULL});
    bool ok = factors_multiply(&s->generators, &product, degree);
    buffer_clear(&product);
    return ok;
}

static bool copy_generators(fixer *s, const buffer *generators, size_t degree)
{
    bool ok = !generators->failed;
    for (size_t i = 0; ok && i < factors_count(generators); i++)
        ok = add_generator(s, factors_at(generators, i).image, degree);
    return ok;
}

/* Sifts random Schreier generators, between elements of the chain so far, until that has the
 * stabilizer's order. */
static bool find_stabilizer(fixer *fixing, const orbit_walk *w)
{
    const target *t = w->t;
    size_t count = factors_count(&w->s->generators);
    chain_work work;
    chain c = {&work};
    buffer product = {0};
    buffer word = {0};
    chain_work_start(&work, t->automorphisms.degree, NULL);
    work.most_steps = UINT64_MAX;
    while (chain_ok(&work, !word.failed) && chain_size(&c) < fixing->order) {
        element e = w->orbit[rng_below(&work.random, w->size)];
        factor g = factors_at(&w->s->generators, rng_below(&work.random, (uint32_t)count));
        buffer_reset(&product);
        climb(&product, w, e);
        factors_invert(&product, 0);
        factors_add(&product, g);
        climb(&product, w, apply(t, g, e));
        chain_random(&product, &c, 0);
        chain_random(&word, &c, 0);
        buffer_add(&word, product.data, product.size);
        word.failed |= product.failed;
        if (t->on_elements)
            chain_sift(&c, 0, &word, (const point *)t->generators, t->generator_count);
        else
            chain_sift_fully(&c, 0, &word);
        word.size = 0;
    }
    chain_generators(&word, &c, 0);
    bool ok = !work.status && copy_generators(fixing, &word, work.degree);
    buffer_clear(&product);
    buffer_clear(&word);
    chain_clear(&c);
    chain_work_clear(&work);
    return ok;
}

bool fixer_all(fixer *s, const target *t)
{
    const permutation_group *all = &t->automorphisms;
    fixer_clear(s);
    s->order = t->automorphism_count;
    bool ok = true;
    for (size_t i = 0; ok && i < all->count; i++)
        ok = add_generator(s, all->images + i * all->degree, all->degree);
    return ok;
}

bool fixer_fix(fixer *fixing, const fixer *s, const target *t, element e, fixer_memory *m)
{
    orbit_walk w;
    fixer_clear(fixing);
    if (!start(&w, s, t, m))
        return false;
    walk(&w, e, 0);
    fixing->order = s->order / w.size;
    bool ok = fixing->order == 1 ||
              (w.size == 1 ? copy_generators(fixing, &s->generators, t->automorphisms.degree)
                           : find_stabilizer(fixing, &w));
    forget(&w);
    return ok;
}

bool fixer_is_leader(bool *is_leader, const fixer *s, const target *t, element e, fixer_memory *m)
{
    orbit_walk w;
    if (!start(&w, s, t, m))
        return false;
    *is_leader = walk(&w, e, e);
    forget(&w);
    return true;
}

/* A small fixer, listed: each element's permutation, and where its inverse takes the base. */
typedef struct {
    size_t count, point_count;
    point *permutations;
    point *places;         /* in `points` */
    point *points, *moved; /* all those that occur, and their images under the leader at hand */
} fixer_list;

static bool list_fixer(fixer_list *list, const fixer *s, const numbering *n)
{
    size_t degree = n->degree;
    size_t count = factors_count(&s->generators);
    size_t rows = s->order + count + 3;
    point *room = malloc(rows * (degree + (size_t)n->length) * sizeof *room);
    if (!room)
        return false;
    point *place = memset(room + (rows - 3) * degree, -1, degree * sizeof *room);
    *list =
        (fixer_list){s->order, 0, room, room + rows * degree, place + degree, place + 2 * degree};
    for (size_t i = 0; i < count; i++)
        memcpy(room + i * degree, factors_at(&s->generators, i).image, degree * sizeof *room);
    numbering own;
    bool ok = numbering_build(&own, &(permutation_group){degree, count, room}, (uint32_t)s->order);
    for (element e = 0; ok && e < s->order; e++) {
        point *base =
            memcpy(list->places + e * (size_t)n->length, n->base, (size_t)n->length * sizeof *base);
        numbering_permutation(&own, room + e * degree, e);
        numbering_move(&own, numbering_inverse(&own, e), base, (size_t)n->length);
        for (int k = 0; k < n->length; k++) {
            if (place[base[k]] < 0)
                list->points[place[base[k]] = (point)list->point_count++] = base[k];
            base[k] = place[base[k]];
        }
    }
    numbering_clear(&own);
    return ok;
}

static inline __attribute__((always_inline)) void
mark_orbit(uint16_t *edges, const fixer_list *list, const numbering *n, int length)
{
    for (size_t i = 0; i < list->count; i++) {
        point base[NUMBERING_MAX_LEVELS];
#pragma GCC unroll 6
        for (int k = 0; k < length; k++)
            base[k] =
                list->permutations[i * n->degree +
                                   (size_t)
                                       list->moved[list->places[i * (size_t)length + (size_t)k]]];
        edges[numbering_of_base_at(n, length, base)] = EDGE_ROOT;
    }
}

/* Most orbits are regular, so each element is met about once, and no step waits for another. */
static void lead_by_list(buffer *leaders, const orbit_walk *w)
{
    const numbering *n = &w->t->elements;
    fixer_list list = {0};
    leaders->failed |= !list_fixer(&list, w->s, n);
    for (element e = 0; !leaders->failed && e < n->order; e++) {
        if (w->edges[e])
            continue;
        buffer_push(leaders, &e, sizeof e);
        numbering_move(n, e, memcpy(list.moved, list.points, list.point_count * sizeof(point)),
                       list.point_count);
        if (n->length == 3)
            mark_orbit(w->edges, &list, n, 3);
        else if (n->length == 4)
            mark_orbit(w->edges, &list, n, 4);
        else if (n->length == 5)
            mark_orbit(w->edges, &list, n, 5);
        else
            mark_orbit(w->edges, &list, n, n->length);
    }
    free(list.permutations);
}

bool fixer_leaders(buffer *leaders, const fixer *s, const target *t, fixer_memory *m)
{
    orbit_walk w;
    if (!start(&w, s, t, m))
        return false;
    bool is_listed = !t->on_elements && t->elements.order >= LEAST_LISTED_ORDER &&
                     s->order * t->elements.degree <= 4 * (uint64_t)t->elements.order;
    if (is_listed)
        lead_by_list(leaders, &w);
    for (element e = 0; !is_listed && e < t->elements.order; e++)
        if (!w.edges[e] && walk(&w, e, 0))
            buffer_add(leaders, &e, sizeof e);
    memset(w.edges, 0, t->elements.order * sizeof *w.edges);
    return !leaders->failed;
}

bool fixer_leaders_among(buffer *leaders, const fixer *s, const target *t, const element *elements,
                         size_t count, fixer_memory *m)
{
    orbit_walk w;
    if (!start(&w, s, t, m))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!w.edges[elements[i]] && walk(&w, elements[i], 0))
            buffer_add(leaders, &elements[i], sizeof *elements);
    for (size_t i = 0; i < count; i++)
        w.edges[elements[i]] = 0;
    return !leaders->failed;
}

void fixer_clear(fixer *s)
{
    factors_free(&s->generators);
    s->order = 0;
}

void fixer_memory_clear(fixer_memory *m)
{
    buffer_clear(&m->edges);
    buffer_clear(&m->orbit);
}

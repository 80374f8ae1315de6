#include "core/finite/targets/fixer.h"

#include "core/base/scratch.h"
#include "core/finite/order/chain.h"

/* An element's edge is 0 until it is met, and then 1 more than the generator that led to it. All
 * are 0 between calls. */
enum { EDGE_ROOT = UINT16_MAX };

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
                      scratch_array(&m->orbit, order, sizeof(element))};
    return m->edges.size && w->orbit;
}

/* Lists e's orbit, and returns true; but stops at an element below `floor`. */
static bool walk(orbit_walk *w, element e, element floor)
{
    w->size = 1;
    w->edges[w->orbit[0] = e] = EDGE_ROOT;
    for (uint32_t k = 0; k < w->size && w->size < w->s->order; k++) {
        for (size_t i = 0; i < factors_count(&w->s->generators); i++) {
            element next = apply(w->t, factors_at(&w->s->generators, i), w->orbit[k]);
            if (next < floor)
                return false;
            if (!w->edges[next])
                w->edges[w->orbit[w->size++] = next] = (uint16_t)(i + 1);
        }
    }
    return true;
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

bool fixer_leaders(buffer *leaders, const fixer *s, const target *t, fixer_memory *m)
{
    orbit_walk w;
    if (!start(&w, s, t, m))
        return false;
    for (element e = 0; e < t->elements.order; e++)
        if (!w.edges[e] && walk(&w, e, 0))
            buffer_add(leaders, &e, sizeof e);
    memset(w.edges, 0, t->elements.order * sizeof *w.edges);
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

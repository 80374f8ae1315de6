#include "core/census/sample.h"

#include <math.h>

enum {
    /* A walk is given up at so many times the work allowed, but never before so much. */
    OVERRUN = 40,
    LEAST_LIMIT = 10000000,
    ROW_OVERHEAD = 30,
    STRATA = 256,       /* to a level, if they go by digit */
    SMALL_DIGITS = 128, /* each has its own, and greater ones share */
    STRATA_PER_FOLD = 16
};

typedef struct {
    double total;  /* the nodes that it is thought to have so far */
    double credit; /* chances added up; a node is kept each time they pass 1 */
} stratum;

typedef struct {
    double weight;   /* of the node on the path */
    size_t digits;   /* of its position */
    double greatest; /* of those digits */
} level;

typedef struct {
    sampler *sampler;
    tree *tree;
    sample *sum;
    census_yield yield;
    buffer levels, strata;
} walker;

static bool add_level(walker *w)
{
    buffer_add(&w->levels, &(level){0}, sizeof(level));
    for (int i = 0; i < (w->sampler->by_digit ? STRATA : 1); i++) {
        stratum fresh = {.credit = rng_below(&w->sampler->rng, 1U << 30) / (double)(1U << 30)};
        buffer_add(&w->strata, &fresh, sizeof fresh);
    }
    return !w->levels.failed && !w->strata.failed;
}

/* The stratum of the current node, whose level is `here`. */
static stratum *stratum_of(walker *w, level *here)
{
    const tree *t = w->tree;
    stratum *strata = (void *)w->strata.data;
    if (!w->sampler->by_digit)
        return strata + t->depth;
    double last = 0;
    for (size_t back = t->digit_size; back > 0 && back <= t->position.size; back--)
        last = 256 * last + (uint8_t)t->position.data[t->position.size - back];
    here->greatest = t->depth ? fmax(here[-1].greatest, last) : 0;
    double place = here->greatest < SMALL_DIGITS
                       ? here->greatest
                       : SMALL_DIGITS + STRATA_PER_FOLD * log(here->greatest / SMALL_DIGITS);
    return strata + (ptrdiff_t)t->depth * STRATA + (int)place % STRATA;
}

static void record_node(walker *w, const level *here, size_t parent_digits, node_place place)
{
    sample *sum = w->sum;
    census_yield_reset(&w->yield);
    if (place != NODE_PASSAGE)
        w->tree->moves->visit(w->tree);
    double results = here->weight * (double)w->yield.totals.total;
    sum->nodes += here->weight;
    sum->results += results;
    sum->kept_nodes++;
    sum->kept_results += (double)w->yield.totals.total;
    if (w->yield.rows.size) {
        reader in = {span_of(&w->yield.rows)};
        size_t indexed = get_span(&in).size;
        sum->bytes += here->weight * (double)(w->yield.rows.size + indexed + ROW_OVERHEAD);
    }
    if (!w->sampler->floor)
        return;
    size_t last = results > 0 || here->digits > SAMPLE_MAX_FLOOR ? SAMPLE_MAX_FLOOR : here->digits;
    for (size_t depth = parent_digits + 1; depth <= last; depth++)
        sum->width[depth] += here->weight;
}

/* Decides whether the current node is kept, and if so records it. Returns whether to go below it.
 */
static bool keep_node(walker *w, double breadth, node_place place)
{
    const tree *t = w->tree;
    if ((size_t)t->depth * sizeof(level) == w->levels.size)
        add_level(w);
    if (w->levels.failed || w->strata.failed)
        return false;
    level *here = (level *)(void *)w->levels.data + t->depth;
    stratum *alike = stratum_of(w, here);
    double weight = t->depth ? here[-1].weight : 1;
    alike->total += weight;
    double chance = breadth * weight / alike->total;
    if (chance < 1) {
        w->sum->thinned = true;
        alike->credit += chance;
        if (alike->credit < 1)
            return false;
        alike->credit -= 1;
        weight /= chance;
    }
    here->weight = weight;
    here->digits = t->position.size / t->digit_size;
    record_node(w, here, t->depth ? here[-1].digits : 0, place);
    bool at_floor = w->sampler->floor && here->digits >= w->sampler->floor;
    w->sum->met_floor |= at_floor;
    return !at_floor;
}

void sample_walk(sample *found, sampler *s, double breadth, uint64_t until)
{
    tree *t = s->tree;
    walker w = {s, t, found};
    *found = (sample){0};
    census_yield *yield = t->yield;
    t->yield = &w.yield;
    for (bool more = t->moves->root(t); more;) {
        found->unfinished = t->work >= until || found->nodes >= CENSUS_BEYOND_ESTIMATE;
        node_place place = tree_place(t, s->from, s->to);
        if (place == NODE_PAST || found->unfinished)
            break;
        bool kept = place != NODE_OUTSIDE && keep_node(&w, breadth, place);
        more = (kept && t->moves->down(t)) || tree_skip_subtree(t);
    }
    t->yield = yield;
    census_yield_clear(&w.yield);
    buffer_clear(&w.levels);
    buffer_clear(&w.strata);
}

double sample_broadly(sample *found, sampler *s, uint64_t work)
{
    const tree *t = s->tree;
    uint64_t start = t->work;
    uint64_t until = start + (OVERRUN * work > LEAST_LIMIT ? OVERRUN * work : LEAST_LIMIT);
    for (int breadth = 2;; breadth *= 4) {
        sample_walk(found, s, breadth, until);
        if (!found->thinned || 3 * (t->work - start) >= work || 4 * breadth >= 1 << 20)
            return breadth;
    }
}

double tree_estimate(tree *t, span from, span to, uint64_t work)
{
    sample found;
    sample_broadly(&found, &(sampler){t, from, to, {t->work}}, work);
    return sample_effort(&found, t);
}

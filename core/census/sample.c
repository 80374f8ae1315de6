/* Estimating a search tree by walking a thinned copy of it.
 *
 * A node that is kept with chance p stands for 1/p of them, so every estimate is unbiased (Knuth,
 * "Estimating the efficiency of backtrack programs", 1975). Single random paths nearly all die
 * early in a lopsided tree. Here a node's chance follows its share of its level so far, which keeps
 * some nodes on every level, however thin the way to it. */
#include "core/base/rng.h"
#include "core/census/tree.h"

enum {
    MAX_SHARD_DEPTH = 512,
    NODES_PER_SHARD = 4000, /* enough for shards to come out within a few percent of each other */
    PLAN_WORK = 60000,
    DEAL_BREADTH = 512,
    DEAL_WORK = 200000000,
    /* A walk is given up at so many times the work allowed, but never before so much. */
    OVERRUN = 40,
    LEAST_LIMIT = 10000000,
    ROW_OVERHEAD = 30
};

typedef struct {
    double total;  /* the nodes that this level is thought to have so far */
    double credit; /* chances added up; a node is kept each time they pass 1 */
    double weight; /* of the node on the path */
    size_t digits; /* of its position */
} level;

typedef struct {
    tree *tree;
    span from, to;
    size_t floor; /* if not 0: go no deeper than so many digits, and measure `width` */
    rng rng;
    census_yield yield;
    buffer levels;

    struct estimate {
        bool thinned, unfinished, met_floor;
        double nodes, results, bytes;
        double width[MAX_SHARD_DEPTH + 1]; /* what a deal of shards at each depth has to deal */
    } sum;
} sampler;

static level *level_at(sampler *s, int depth)
{
    if ((size_t)depth * sizeof(level) == s->levels.size) {
        level fresh = {.credit = rng_below(&s->rng, 1U << 30) / (double)(1U << 30)};
        buffer_add(&s->levels, &fresh, sizeof fresh);
    }
    return s->levels.failed ? NULL : (level *)(void *)s->levels.data + depth;
}

static void record_node(sampler *s, const level *here, size_t parent_digits, node_place place)
{
    census_yield_reset(&s->yield);
    if (place != NODE_PASSAGE)
        s->tree->moves->visit(s->tree);
    double results = here->weight * (double)s->yield.totals.total;
    s->sum.nodes += here->weight;
    s->sum.results += results;
    if (s->yield.rows.size) {
        reader in = {span_of(&s->yield.rows)};
        size_t indexed = get_span(&in).size;
        s->sum.bytes += here->weight * (double)(s->yield.rows.size + indexed + ROW_OVERHEAD);
    }
    if (!s->floor)
        return;
    size_t last = results > 0 || here->digits > MAX_SHARD_DEPTH ? MAX_SHARD_DEPTH : here->digits;
    for (size_t depth = parent_digits + 1; depth <= last; depth++)
        s->sum.width[depth] += here->weight;
}

/* Decides whether the current node is kept, and if so records it. Returns whether to go below it.
 */
static bool keep_node(sampler *s, double breadth, node_place place)
{
    const tree *t = s->tree;
    level *here = level_at(s, t->depth);
    if (!here)
        return false;
    double weight = t->depth ? here[-1].weight : 1;
    here->total += weight;
    double chance = breadth * weight / here->total;
    if (chance < 1) {
        s->sum.thinned = true;
        here->credit += chance;
        if (here->credit < 1)
            return false;
        here->credit -= 1;
        weight /= chance;
    }
    here->weight = weight;
    here->digits = t->position.size / t->digit_size;
    record_node(s, here, t->depth ? here[-1].digits : 0, place);
    bool at_floor = s->floor && here->digits >= s->floor;
    s->sum.met_floor |= at_floor;
    return !at_floor;
}

/* Keeps about `breadth` nodes of a level each time its total grows e-fold. */
static void walk_thinned(sampler *s, double breadth, uint64_t until)
{
    tree *t = s->tree;
    s->sum = (struct estimate){0};
    census_yield *yield = t->yield;
    t->yield = &s->yield;
    for (bool more = t->moves->root(t); more;) {
        s->sum.unfinished = t->work >= until || s->sum.nodes >= CENSUS_BEYOND_ESTIMATE;
        node_place place = tree_place(t, s->from, s->to);
        if (place == NODE_PAST || s->sum.unfinished)
            break;
        bool kept = place != NODE_OUTSIDE && keep_node(s, breadth, place);
        more = (kept && t->moves->down(t)) || tree_skip_subtree(t);
    }
    t->yield = yield;
    census_yield_clear(&s->yield);
    buffer_clear(&s->levels);
}

/* Walks ever broader copies while the work allows. */
static void sample(sampler *s, uint64_t work)
{
    const tree *t = s->tree;
    uint64_t start = t->work;
    uint64_t until = start + (OVERRUN * work > LEAST_LIMIT ? OVERRUN * work : LEAST_LIMIT);
    int breadth = 2;
    do {
        walk_thinned(s, breadth, until);
        breadth *= 4;
    } while (s->sum.thinned && 3 * (t->work - start) < work && breadth < 1 << 20);
}

/* The first depth with enough nodes to deal evenly. Every shard walks all that lies above it, so in
 * a tree that widens slowly it is the depth where that starts to cost. Ever deeper copies of the
 * top measure its width far better than one copy of the whole tree would. */
static int64_t deal_depth(sampler *s, double shards)
{
    uint64_t until = s->tree->work + DEAL_WORK;
    size_t measured = 1;
    for (s->floor = 2; s->floor < MAX_SHARD_DEPTH; s->floor += s->floor / 2) {
        walk_thinned(s, DEAL_BREADTH, until);
        for (size_t depth = 1; depth <= s->floor; depth++)
            if (s->sum.width[depth] >= NODES_PER_SHARD * shards)
                return (int64_t)depth;
        if (s->sum.unfinished)
            return (int64_t)measured;
        if (!s->sum.met_floor)
            break;
        measured = s->floor;
    }
    return MAX_SHARD_DEPTH;
}

static double effort(const sampler *s)
{
    return s->tree->dense ? s->sum.results : s->sum.nodes;
}

double tree_estimate(tree *t, span from, span to, uint64_t work)
{
    sampler s = {.tree = t, .from = from, .to = to, .rng = {t->work}};
    sample(&s, work);
    return effort(&s);
}

stallings_status tree_plan(census_plan *plan, census *c, stallings_error *error)
{
    (void)error;
    census_spec asked = c->spec;
    double shards = asked.shards > 1 ? (double)asked.shards : 1;
    sampler s = {.tree = (tree *)c};
    c->spec.shards = 0;
    /* Rows count as work, and shards must be dealt alike whether they are stored or not. */
    c->spec.count_only = true;
    plan->shard_depth = shards > 1 ? deal_depth(&s, shards) : 1;
    s.floor = 0;
    c->spec.count_only = asked.count_only;
    sample(&s, asked.count_only ? PLAN_WORK : 10 * PLAN_WORK);
    c->spec = asked;
    plan->size = s.sum.results / shards;
    plan->bytes = s.sum.bytes / shards;
    plan->effort = effort(&s) / shards;
    plan->is_rough = s.sum.thinned && !s.tree->dense;
    plan->at_least = s.sum.unfinished;
    return STALLINGS_OK;
}

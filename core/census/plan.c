/* Planning a census that is a tree: the depth at which its shards are dealt, and its size.
 *
 * One sample of a lopsided tree is nearly always far too small, and cannot tell. So the size comes
 * from several, and if they disagree, from several more that are as broad as the job is worth. */
#include "core/census/sample.h"

#include <math.h>

enum {
    /* These three decide which shard has which subgroup, so they must never change. */
    NODES_PER_SHARD = 4000, /* enough for shards to come out within a few percent of each other */
    DEAL_BREADTH = 512,
    DEAL_WORK = 200000000,

    FIRST_WORK = 20000,        /* for each of the first samples */
    LEAST_DENSE_WORK = 800000, /* for all of the later ones */
    MOST_WORK = 30000000,
    SIZING_SHARE = 200, /* between those two, one step in so many of the job's */
    SAMPLES = 6,
    FEW_SAMPLES = 3,
    FEW_RESULTS = 100, /* a sample that met fewer may have missed where most of them lie */
    WILD_RATIO = 30    /* samples further apart give no upper bound */
};

/* Factors by which a size may be out: with no more samples taken, and with no range given. */
static const double close_factor = 1.15;
static const double tolerable_factor = 1.3;

/* The first depth with enough nodes to deal evenly. Every shard walks all that lies above it, so in
 * a tree that widens slowly it is the depth where that starts to cost. Ever deeper copies of the
 * top measure its width far better than one copy of the whole tree would. */
static int64_t deal_depth(tree *t, double shards)
{
    sampler s = {.tree = t};
    uint64_t until = t->work + DEAL_WORK;
    size_t measured = 1;
    for (s.floor = 2; s.floor < SAMPLE_MAX_FLOOR; s.floor += s.floor / 2) {
        sample top;
        sample_walk(&top, &s, DEAL_BREADTH, until);
        for (size_t depth = 1; depth <= s.floor; depth++)
            if (top.width[depth] >= NODES_PER_SHARD * shards)
                return (int64_t)depth;
        if (top.unfinished)
            return (int64_t)measured;
        if (!top.met_floor)
            break;
        measured = s.floor;
    }
    return SAMPLE_MAX_FLOOR;
}

/* Samples that were taken alike. */
typedef struct {
    int count;
    double work;
    bool thinned, unfinished;                      /* any of them */
    double results, squares, bytes, effort, nodes; /* summed */
    double kept_results, kept_nodes;               /* summed */
    double least, most;                            /* results in one */
} batch;

static void add_sample(batch *b, const sample *one, const tree *t)
{
    b->least = b->count ? fmin(b->least, one->results) : one->results;
    b->most = fmax(b->most, one->results);
    b->count++;
    b->thinned |= one->thinned;
    b->unfinished |= one->unfinished;
    b->results += one->results;
    b->squares += one->results * one->results;
    b->bytes += one->bytes;
    b->effort += sample_effort(one, t);
    b->nodes += one->nodes;
    b->kept_results += one->kept_results;
    b->kept_nodes += one->kept_nodes;
}

/* Adds samples until there are `count`, one says all that can be said, or the work is spent. */
static void fill_batch(batch *b, int count, sampler *s, double breadth, double work)
{
    const tree *t = s->tree;
    uint64_t until = t->work + (uint64_t)work;
    while (b->count == 0 || (b->count < count && b->thinned && !b->unfinished)) {
        sample one;
        uint64_t start = t->work;
        sample_walk(&one, s, breadth, until);
        if (t->work >= until)
            return;
        add_sample(b, &one, t);
        b->work += (double)(t->work - start);
    }
}

/* The factor by which the mean may be too great; infinite if the samples cannot say. So few
 * samples of so skewed a law understate their spread, hence four standard errors. */
static double doubt(const batch *b, const tree *t)
{
    if (!b->thinned)
        return 1;
    double n = b->count;
    if (n < FEW_SAMPLES || b->most > WILD_RATIO * b->least ||
        b->kept_results < (t->dense ? 1 : FEW_RESULTS) * n)
        return INFINITY;
    double relative_variance = fmax(n * b->squares / (b->results * b->results) - 1, 0);
    return exp(4 * sqrt(relative_variance / (n - 1)));
}

static double work_worth_spending(const batch *b, const tree *t)
{
    /* A search that only counts a dense tree takes shortcuts that a sample cannot. */
    bool is_quick = t->dense && t->census.spec.count_only;
    double job = b->nodes / b->count * (is_quick ? 1 : b->work / fmax(b->kept_nodes, 1));
    return fmin(fmax(job / SIZING_SHARE, t->dense ? LEAST_DENSE_WORK : 0), MOST_WORK);
}

static batch measure(tree *t, uint64_t first_work)
{
    sampler s = {.tree = t};
    sample one;
    batch first = {0};
    uint64_t start = t->work;
    double breadth = sample_broadly(&one, &s, first_work);
    add_sample(&first, &one, t);
    first.work = (double)(t->work - start);
    fill_batch(&first, SAMPLES, &s, breadth,
               fmax(3.0 * SAMPLES * (double)first_work, work_worth_spending(&first, t) / 2));
    double work = work_worth_spending(&first, t);
    if (first.unfinished || doubt(&first, t) <= close_factor || work < 2 * first.work)
        return first;

    /* Strata by digit are better, if a narrow walk shows that they can be afforded. */
    batch trial = {0};
    s.by_digit = true;
    fill_batch(&trial, 1, &s, 2, work / SAMPLES);
    s.by_digit = trial.count > 0;
    double cost = s.by_digit ? trial.work / 2 : first.work / first.count / breadth;
    batch second = {0};
    fill_batch(&second, SAMPLES, &s, work / SAMPLES / fmax(cost, 1), work);
    return second.count >= FEW_SAMPLES || second.unfinished || (second.count && !second.thinned)
               ? second
               : first;
}

static void set_size(census_plan *plan, const batch *b, const tree *t, double shards)
{
    double parts = b->count * shards;
    double factor = doubt(b, t);
    plan->size = b->results / parts;
    plan->bytes = b->bytes / parts;
    plan->effort = b->effort / parts;
    plan->at_least = b->unfinished;
    plan->is_rough = factor > tolerable_factor;
    /* An unbiased sample is k times too great at most one time in k. */
    double bound = b->least / shards / (b->count < FEW_SAMPLES ? 10 : 2);
    plan->least = isfinite(factor) ? plan->size / factor : fmax(bound, b->kept_results / parts);
    /* What samples miss only ever adds. */
    plan->most = isfinite(factor) ? plan->size * pow(factor, 1.5) : INFINITY;
    plan->least_effort = t->dense ? plan->least : 0;
}

stallings_status tree_plan(census_plan *plan, census *c, stallings_error *error)
{
    (void)error;
    tree *t = (tree *)c;
    census_spec asked = c->spec;
    double shards = asked.shards > 1 ? (double)asked.shards : 1;
    c->spec.shards = 0;
    /* Rows count as work, and shards must be dealt alike whether they are stored or not. */
    c->spec.count_only = true;
    plan->shard_depth = shards > 1 ? deal_depth(t, shards) : 1;
    c->spec.count_only = asked.count_only;
    batch samples = measure(t, asked.count_only ? FIRST_WORK : 8 * FIRST_WORK);
    c->spec = asked;
    set_size(plan, &samples, t, shards);
    return STALLINGS_OK;
}

#include "core/search/index/method_choice.h"

#include "core/census/tree.h"
#include "core/search/forcing/forcing.h"
#include "core/search/normal/normal.h"
#include "core/search/tables/sims.h"
#include "core/word/cyclic.h"

#include <math.h>

enum {
    MOST_TRIAL_WORK = 2000000,
    WORTH_OWN_TRIALS = 100000,
    LEAST_INDEX_FOR_IMAGES = 4,
    NOT_WORTH_A_TRIAL = 12000
};

/* A search that only counts, on a problem of its own. */
typedef struct {
    index_problem problem;
    index_results results;
    census_yield yield;
    tree *tree; /* NULL if it could not be opened */
} trial;

/* The conditions that name an index are left out, unless `max_index` is 0, for the job's own. */
static void trial_open(trial *t, index_search *s, index_method method, int max_index)
{
    *t = (trial){s->problem, {.problem = &t->problem}};
    t->problem.invariants = 0;
    t->problem.automorphisms = NULL;
    if (max_index) {
        t->problem.min_index = 1;
        t->problem.max_index = max_index;
        t->problem.passport = (passport){0};
        t->problem.cycles = (cycle_conditions){0};
        t->problem.torsion = (torsion){0};
    }
    census_spec spec = s->spec;
    spec.count_only = true;
    spec.method = method;
    spec.shards = 0;
    spec.condition = spec.up_to = spec.invariants = NULL;
    census *c = NULL;
    stallings_status status =
        method == METHOD_IMAGES
            ? subgroup_search_open(&c, &spec, &t->results, &s->plan, &s->pairs, NULL)
            : (method == METHOD_FORCING ? forcing_open : sims_open)(&c, &spec, &t->results, NULL);
    if (status != STALLINGS_OK) {
        census_close(c);
        return;
    }
    /* The other kernels count steps each in its own way. */
    if (method != METHOD_IMAGES && method != METHOD_FORCING)
        sims_use_kernel(c, 0);
    t->tree = (tree *)c;
    t->tree->yield = &t->yield;
}

static void trial_close(trial *t)
{
    census_close((census *)t->tree);
    census_yield_clear(&t->yield);
    index_results_clear(&t->results);
}

/* The steps that it takes to count up to an index, or at least `most` if it takes more. */
static double try_method(index_search *s, index_method method, int max_index, double most)
{
    trial t;
    trial_open(&t, s, method, max_index);
    if (t.tree && t.tree->moves->root(t.tree))
        t.tree->moves->sweep(t.tree, (uint64_t)most);
    double work = t.tree ? 1 + (double)t.tree->work : INFINITY;
    trial_close(&t);
    return work;
}

/* What one method has cost at the last index tried, and would at the job's. */
typedef struct {
    index_method method;
    int index;
    double before, latest;
    double forecast;
    bool is_bound; /* the next trial was given up, so the forecast may be far too low */
} growth;

/* Runs a method at ever greater indices, for a share of the lesser of its cost and its rival's.
 * Each index multiplies the work by a factor that itself grows with the index. */
static void extend(growth *g, index_search *s, double rival)
{
    int last = s->problem.max_index;
    if (!g->index) {
        g->index = last > 7 ? 3 : last > 4 ? 2 : 1;
        g->latest = try_method(s, g->method, g->index, MOST_TRIAL_WORK);
    }
    for (; g->index + 1 < last; g->index++) {
        bool may_stop = g->before > 0 && (g->index >= 5 || g->index + 3 >= last);
        double share = g->method == METHOD_IMAGES ? 40 : 12;
        if (may_stop && g->latest * g->latest / g->before * share > fmin(g->forecast, rival))
            break;
        double most = fmin(MOST_TRIAL_WORK, rival / 8);
        double work = try_method(s, g->method, g->index + 1, most);
        double ahead = work;
        for (int n = g->index + 2; n <= last; n++)
            ahead *= work / g->latest * n / (g->index + 1);
        g->is_bound = work >= most;
        g->forecast = g->is_bound ? fmax(fmax(ahead, work), g->forecast) : ahead;
        if (g->is_bound)
            break;
        g->before = g->latest;
        g->latest = work;
    }
}

/* What it takes to list the pairs: there are about n! of them, and twice as many with repeats. */
static double listing_cost(const index_search *s)
{
    double cost = 0;
    for (int n = s->problem.min_index; n <= s->problem.max_index; n++)
        if (!s->pairs.room || n > PAIRS_MOST_KEPT_DEGREE)
            cost += image_group_symmetric(n).order;
    return cost;
}

/* Cycle types prune coset tables in a way that no smaller index shows, so they are tried at the
 * job's, and a large search is sampled. Samples run low. */
static bool conditions_make_tables_pay(index_search *s, index_method method, double images)
{
    double most = fmin(MOST_TRIAL_WORK, images / 8);
    if (try_method(s, method, 0, most) < most)
        return true;
    trial t;
    trial_open(&t, s, method, 0);
    bool pays = false;
    if (t.tree) {
        t.tree->dense = false;
        double nodes = tree_estimate(t.tree, (span){0}, (span){0}, (uint64_t)(most / 2));
        pays = 3 * nodes * (double)t.tree->work < images * (double)t.tree->nodes;
    }
    trial_close(&t);
    return pays;
}

static bool images_pay(index_search *s, index_method table_method)
{
    const index_problem *p = &s->problem;
    image_group in = image_group_symmetric(p->max_index);
    double listing = listing_cost(s);
    /* So few generators have so few images, whatever the relators. */
    double all = listing + in.order * (p->ambient_rank == 2 ? 0.5 : in.order / 4);
    if (p->ambient_rank <= 3 && all < NOT_WORTH_A_TRIAL)
        return true;
    image_plan_clear(&s->plan);
    if (!image_plan_sketch(&s->plan, p->relators, in)) {
        image_plan_clear(&s->plan);
        return false;
    }
    double images = listing + s->plan.cost;
    if (images < NOT_WORTH_A_TRIAL)
        return true;
    growth tables = {table_method};
    extend(&tables, s, images);
    if ((!tables.is_bound && tables.forecast < listing + image_plan_effort(images)) ||
        !index_search_plan(s))
        return false;
    double glance = images;
    images = listing + s->plan.cost;
    /* The plan's forecast runs low where many maps have small images. */
    if (images > WORTH_OWN_TRIALS || (!tables.is_bound && tables.forecast < 30 * images)) {
        growth own = {METHOD_IMAGES};
        extend(&own, s, fmax(tables.forecast, 4 * images));
        images = fmax(listing, own.forecast);
    }
    if (images > 2 * glance)
        extend(&tables, s, images);
    if (tables.is_bound && images < 8.0 * MOST_TRIAL_WORK)
        tables.forecast = INFINITY;
    return images < tables.forecast &&
           !(p->cycles.count && conditions_make_tables_pay(s, table_method, images));
}

/* Rows are stored fastest in the order of Sims' search, and the free group's are counted fastest
 * with no base compared. The gain is not worth a shard that would not merge with those of format 1.
 */
static bool classes_pay(const index_search *s)
{
    const index_problem *p = &s->problem;
    return p->invariants ||
           (s->spec.count_only && (index_problem_has_conditions(p) || s->spec.has_groups ||
                                   (p->relators->count && s->spec.shards <= 1)));
}

static bool is_free_product(const stallings_words *relators)
{
    for (size_t i = 0; i < relators->count; i++)
        if (word_root(words_at(relators, i), words_length(relators, i)) > 1)
            return false;
    return true;
}

/* Sims' search is nearly as fast in a free product of cyclic groups. Its order packs best, and its
 * shards merge with those of earlier releases. */
static index_method choose_table_method(index_search *s)
{
    const index_problem *p = &s->problem;
    bool keeps_sims = (s->spec.packed || s->spec.shards > 1) && !s->spec.cycles &&
                      !s->spec.torsion_free && is_free_product(p->group.relators);
    if (!keeps_sims && index_search_can_use(s, METHOD_FORCING) && forcing_pays(p))
        return METHOD_FORCING;
    return index_search_can_use(s, METHOD_SIMS_BY_CLASSES) && classes_pay(s)
               ? METHOD_SIMS_BY_CLASSES
               : METHOD_SIMS;
}

index_method index_search_choose(index_search *s)
{
    const index_problem *p = &s->problem;
    if (s->spec.kind == CENSUS_QUOTIENTS)
        return census_has_targets(&s->spec) ? METHOD_ONTO : METHOD_DESCENT;
    if (s->spec.normal_only)
        return !index_search_can_use(s, METHOD_SIMS) || normal_lattice_pays(p) ? METHOD_DESCENT
                                                                               : METHOD_SIMS;
    index_method table_method = choose_table_method(s);
    bool may_pay = p->max_index >= LEAST_INDEX_FOR_IMAGES && p->ambient_rank > 1 &&
                   p->torsion.divisor <= 1 && letters_in(p->group.relators) > 0 &&
                   index_search_can_use(s, METHOD_IMAGES);
    return may_pay && images_pay(s, table_method) ? METHOD_IMAGES : table_method;
}

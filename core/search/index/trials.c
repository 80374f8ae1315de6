#include "core/search/index/trials.h"

#include "core/census/tree.h"
#include "core/search/tables/sims.h"
#include "core/word/cyclic.h"

#include <math.h>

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
    if (index_search_open_census(&c, s, &spec, &t->results, NULL) != STALLINGS_OK) {
        census_close(c);
        return;
    }
    /* The other kernels count steps each in its own way. */
    if (method == METHOD_SIMS || method == METHOD_SIMS_BY_CLASSES)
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

/* A relator such as a^7 leaves nothing to do below index 7. */
static int least_telling_index(const index_problem *p)
{
    size_t least = 5;
    for (size_t i = 0; i < p->relators->count; i++) {
        size_t length = words_length(p->relators, i);
        size_t power = length ? length / word_root(words_at(p->relators, i), length) : 0;
        bool is_prime = power == 5 || power == 7 || power == 11;
        least = is_prime && power >= least && power <= (size_t)p->max_index ? power + 1 : least;
    }
    return least > 5 || p->max_index > 7 ? (int)least : p->max_index - 3;
}

void growth_extend(growth *g, index_search *s, double rival)
{
    int last = s->problem.max_index;
    int telling = least_telling_index(&s->problem);
    if (!g->index) {
        g->index = last > 7 ? 3 : last > 4 ? 2 : 1;
        g->latest = try_method(s, g->method, g->index, TRIAL_MOST_WORK);
    }
    for (; g->index + 1 < last; g->index++) {
        bool may_stop = g->before > 0 && g->index >= telling;
        double share = g->method == METHOD_IMAGES ? 40 : 12;
        if (may_stop && fmax(g->latest * g->latest / g->before, g->spent / 2) * share >
                            fmin(g->forecast, rival))
            break;
        double most = fmin(TRIAL_MOST_WORK, rival / 8);
        bool is_hopeless = g->before > 0 && g->latest * g->latest / g->before > 2 * most;
        double work = is_hopeless ? g->latest * g->latest / g->before
                                  : try_method(s, g->method, g->index + 1, most);
        double ahead = work;
        for (int n = g->index + 2; n <= last; n++)
            ahead *= work / g->latest * n / (g->index + 1);
        g->is_bound = work >= most;
        g->forecast = g->is_bound ? fmax(fmax(ahead, work), g->forecast) : ahead;
        if (g->is_bound)
            break;
        g->spent += work;
        g->before = g->latest;
        g->latest = work;
    }
}

static double sample_method(index_search *s, index_method method, double steps)
{
    trial t;
    trial_open(&t, s, method, 0);
    double cost = INFINITY;
    if (t.tree) {
        t.tree->dense = false;
        double nodes =
            tree_estimate(t.tree, (span){0}, (span){0}, (uint64_t)fmin(steps, TRIAL_MOST_WORK));
        cost = nodes * (double)t.tree->work / (double)(t.tree->nodes + 1);
    }
    trial_close(&t);
    return cost;
}

bool trial_beats(index_search *s, index_method method, double rival)
{
    double most = fmin(TRIAL_MOST_WORK, rival / 8);
    /* Samples run low. */
    return try_method(s, method, 0, most) < most || 3 * sample_method(s, method, most / 2) < rival;
}

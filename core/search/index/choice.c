#include "core/search/index/choice.h"

#include "core/census/tree.h"
#include "core/search/index/method.h"
#include "core/search/index/sims/coset.h"

#include <math.h>

enum { MOST_TRIAL_WORK = 2000000, TRIALS_SHARE = 40, LEAST_INDEX_FOR_PAIRS = 4 };

/* The steps of the portable kernel that take as long as one step of the search by pairs. */
static const double sims_steps_per_step = 2;

/* What one method has cost, up to the last two indices tried. */
typedef struct {
    double before, latest;
    double forecast;
} growth;

/* The steps that it takes to count up to an index, or MOST_TRIAL_WORK or so if it takes more. */
static double try_method(index_search *s, index_method method, int max_index)
{
    index_problem problem = s->problem;
    problem.min_index = 1;
    problem.max_index = max_index;
    problem.invariants = 0;
    census_spec spec = s->spec;
    spec.count_only = true;
    spec.shards = 0;
    index_results results = {.problem = &problem};
    census *c = NULL;
    census_yield yield = {0};
    double work = INFINITY;
    stallings_status status =
        method == METHOD_SIMS
            ? coset_open(&c, &spec, &results, NULL)
            : pair_search_open(&c, &spec, &results, &s->pairs, &s->generators, NULL);
    if (status == STALLINGS_OK) {
        tree *t = (tree *)c;
        t->yield = &yield;
        if (method == METHOD_SIMS)
            coset_use_kernel(c, 0);
        if (t->moves->root(t))
            t->moves->sweep(t, MOST_TRIAL_WORK);
        work = 1 + (double)t->work;
    }
    census_close(c);
    census_yield_clear(&yield);
    index_results_clear(&results);
    return work;
}

/* Each index multiplies the work by a factor that itself grows with the index. There are n times as
 * many pairs of degree n, whatever the relators. */
static void extend(growth *g, double work, int index, int max_index, bool by_pairs)
{
    g->before = g->latest;
    g->forecast = g->latest = work;
    double factor = g->latest / g->before;
    if (by_pairs && factor < index)
        factor = index;
    for (int n = index + 1; n <= max_index; n++)
        g->forecast *= factor * n / index;
}

static bool pairs_pay(index_search *s)
{
    int max_index = s->problem.max_index;
    growth sims = {.latest = try_method(s, METHOD_SIMS, 2)};
    growth pairs = {.latest = try_method(s, METHOD_PAIRS, 2)};
    sims.forecast = sims.latest;
    pairs.forecast = pairs.latest;
    for (int index = 3; index < max_index && fmax(sims.latest, pairs.latest) < MOST_TRIAL_WORK;
         index++) {
        double next = sims.latest * sims.latest / fmax(sims.before, 1) + pairs.latest * index;
        if (index > 3 && TRIALS_SHARE * next > fmin(sims.forecast, pairs.forecast))
            break;
        extend(&sims, try_method(s, METHOD_SIMS, index), index, max_index, false);
        extend(&pairs, try_method(s, METHOD_PAIRS, index), index, max_index, true);
    }
    /* A trial that was given up says only that its method is the slower. */
    if ((sims.latest >= MOST_TRIAL_WORK) != (pairs.latest >= MOST_TRIAL_WORK))
        return pairs.latest < sims.latest && pairs.forecast < TRIALS_SHARE * sims.forecast;
    return sims_steps_per_step * pairs.forecast < sims.forecast;
}

index_method index_search_choose(index_search *s)
{
    const index_problem *p = &s->problem;
    if (s->spec.normal_only)
        return !index_search_can_use(s, METHOD_SIMS) || lattice_pays(p) ? METHOD_LATTICE
                                                                        : METHOD_SIMS;
    /* A passport prunes Sims' search in a way that no smaller index shows. */
    bool may_pay = p->max_index >= LEAST_INDEX_FOR_PAIRS && !p->passport.degree &&
                   words_start(p->relators, p->relators->count) > 0;
    return may_pay && index_search_can_use(s, METHOD_PAIRS) && pairs_pay(s) ? METHOD_PAIRS
                                                                            : METHOD_SIMS;
}

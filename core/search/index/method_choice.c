#include "core/search/index/method_choice.h"

#include "core/census/tree.h"
#include "core/search/images/sieve.h"
#include "core/search/normal/normal.h"
#include "core/search/tables/sims.h"

#include <math.h>

enum { MOST_TRIAL_WORK = 2000000, TRIALS_SHARE = 60, LEAST_INDEX_FOR_PAIRS = 4 };

/* The steps of the search by pairs that take as long as one step of Sims' search. */
static const double sims_step = 1.2;

/* What one method has cost at the last two indices tried, and would at the job's. */
typedef struct {
    index_method method;
    double before, latest;
    double forecast;
} growth;

/* The steps that it takes to count up to an index, or about `most` if it takes more. */
static double try_method(index_search *s, index_method method, int max_index, double most)
{
    index_problem problem = s->problem;
    problem.min_index = 1;
    problem.max_index = max_index;
    problem.invariants = 0;
    census_spec spec = s->spec;
    spec.count_only = true;
    spec.method = method;
    index_results results = {.problem = &problem};
    census *c = NULL;
    census_yield yield = {0};
    double work = INFINITY;
    stallings_status status =
        method == METHOD_PAIRS
            ? pair_search_open(&c, &spec, &results, &s->pairs, &s->generators, NULL)
            : sims_open(&c, &spec, &results, NULL);
    if (status == STALLINGS_OK) {
        tree *t = (tree *)c;
        t->yield = &yield;
        /* The other kernels count steps each in its own way. */
        if (method != METHOD_PAIRS)
            sims_use_kernel(c, 0);
        if (t->moves->root(t))
            t->moves->sweep(t, (uint64_t)most);
        work = 1 + (double)t->work;
    }
    census_close(c);
    census_yield_clear(&yield);
    index_results_clear(&results);
    return work;
}

/* Each index multiplies the work by a factor that itself grows with the index. */
static void extend(growth *g, index_search *s, int index)
{
    g->before = g->latest;
    double forecast = g->latest = try_method(s, g->method, index, MOST_TRIAL_WORK);
    for (int n = index + 1; g->before > 0 && n <= s->problem.max_index; n++)
        forecast *= g->latest / g->before * n / index;
    g->forecast = g->latest < MOST_TRIAL_WORK ? forecast : fmax(forecast, g->forecast);
}

static double next_cost(const growth *g)
{
    return g->latest * g->latest / g->before;
}

/* Whether the search by pairs takes less than a trial would, even if the relators prune nothing. */
static bool is_small(const index_search *s)
{
    const index_problem *p = &s->problem;
    return p->ambient_rank == 2 ? p->max_index <= (s->spec.has_groups ? 7 : 5)
                                : p->ambient_rank == 3 && p->max_index <= 5;
}

static bool pairs_pay(index_search *s, index_method table_method)
{
    const index_problem *p = &s->problem;
    if (is_small(s))
        return index_search_can_use(s, METHOD_PAIRS);
    double least = sieve_forecast(&s->pairs, p->relators, p->min_index, p->max_index);
    double glance = fmin(least, MOST_TRIAL_WORK) / TRIALS_SHARE;
    if (try_method(s, table_method, p->max_index, glance) < glance ||
        !index_search_can_use(s, METHOD_PAIRS))
        return false;
    least = sieve_forecast(&s->pairs, s->generators.relators, p->min_index, p->max_index);
    growth sims = {table_method};
    growth pairs = {METHOD_PAIRS};
    for (int index = 3; index < p->max_index; index++) {
        if (index > 4 && TRIALS_SHARE * (next_cost(&sims) + next_cost(&pairs)) >
                             fmin(sims_step * sims.forecast, fmax(least, pairs.forecast)))
            break;
        if (index == 3 && p->max_index <= 4) {
            extend(&sims, s, 2);
            extend(&pairs, s, 2);
        }
        extend(&sims, s, index);
        extend(&pairs, s, index);
        /* The forecast from a trial that was given up is only a lower bound. */
        if (pairs.latest >= MOST_TRIAL_WORK && sims.latest < MOST_TRIAL_WORK)
            return false;
        if (sims.latest >= MOST_TRIAL_WORK)
            break;
    }
    return fmax(least, pairs.forecast) < sims_step * sims.forecast;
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

index_method index_search_choose(index_search *s)
{
    const index_problem *p = &s->problem;
    if (s->spec.kind == CENSUS_QUOTIENTS)
        return METHOD_DESCENT;
    if (s->spec.normal_only)
        return !index_search_can_use(s, METHOD_SIMS) || normal_lattice_pays(p) ? METHOD_DESCENT
                                                                               : METHOD_SIMS;
    index_method table_method = index_search_can_use(s, METHOD_SIMS_BY_CLASSES) && classes_pay(s)
                                    ? METHOD_SIMS_BY_CLASSES
                                    : METHOD_SIMS;
    /* A passport prunes Sims' search in a way that no smaller index shows. */
    bool may_pay = p->max_index >= LEAST_INDEX_FOR_PAIRS && p->max_index <= PAIRS_MAX_DEGREE &&
                   !p->passport.degree && words_start(p->relators, p->relators->count) > 0;
    return may_pay && pairs_pay(s, table_method) ? METHOD_PAIRS : table_method;
}

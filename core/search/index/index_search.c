#include "core/search/index/index_search.h"

#include "core/search/forcing/forcing.h"
#include "core/search/images/targets/onto_search.h"
#include "core/search/normal/normal.h"
#include "core/search/tables/sims.h"

enum { KEPT_PAIR_BYTES = 160 << 20, MOST_LETTERS_FOR_IMAGES = 100000 };

static void close_search(index_search *s)
{
    census_close(s->search);
    s->search = NULL;
    s->results.spec = &s->spec;
}

void index_search_begin(index_search *s, const census_spec *spec, int64_t line)
{
    close_search(s);
    index_problem_clear(&s->problem);
    image_plan_clear(&s->plan);
    simplify_clear(&s->group);
    if (spec->has_groups && !s->spec.has_groups)
        s->pairs.room = KEPT_PAIR_BYTES;
    s->spec = *spec;
    s->results.problem = &s->problem;
    s->results.line = line;
}

stallings_status index_search_read(index_search *s, const census_spec *spec, int64_t line,
                                   stallings_error *error)
{
    index_search_begin(s, spec, line);
    const char *column = NULL;
    stallings_status status = index_problem_read(&s->problem, spec, NULL, &column, error);
    s->spec.ambient_rank = s->problem.ambient_rank;
    if (status != STALLINGS_OK && error)
        error_format(error, "%s: %s", column, error->message);
    return status;
}

static bool has_simplified(index_search *s)
{
    if (!s->group.relators &&
        !(simplify(&s->group, s->problem.relators) && simplify_further(&s->group, NULL)))
        simplify_clear(&s->group);
    return s->group.relators;
}

bool index_search_can_use(index_search *s, int64_t method)
{
    const index_problem *p = &s->problem;
    if (s->spec.kind == CENSUS_QUOTIENTS)
        return method == (census_has_targets(&s->spec) ? METHOD_ONTO : METHOD_DESCENT);
    if (method == METHOD_SIMS)
        return p->max_index <= CENSUS_MAX_INDEX;
    if (s->spec.kind != CENSUS_INDEX || s->spec.normal_only)
        return s->spec.normal_only && method == METHOD_DESCENT;
    if (method == METHOD_FORCING)
        return forcing_can_search(p);
    if (method == METHOD_FORCING_SIMPLIFIED)
        return has_simplified(s) && forcing_can_search_from(p, &s->group);
    if (method == METHOD_SIMS_BY_CLASSES)
        return !s->spec.up_to_conjugacy && !p->containing->count;
    return method == METHOD_IMAGES && p->max_index <= PAIRS_MAX_DEGREE &&
           letters_in(p->relators) <= MOST_LETTERS_FOR_IMAGES && permutations_are_supported();
}

const image_plan *index_search_plan(index_search *s)
{
    if (s->plan.levels)
        return &s->plan;
    image_plan_clear(&s->plan);
    if (!image_plan_make(&s->plan, s->problem.relators,
                         image_group_symmetric(s->problem.max_index)))
        image_plan_clear(&s->plan);
    return s->plan.levels ? &s->plan : NULL;
}

stallings_status index_search_open_census(census **opened, index_search *s, const census_spec *spec,
                                          index_results *results, stallings_error *error)
{
    stallings_status status = STALLINGS_OK;
    switch (spec->method) {
    case METHOD_DESCENT:
        status = normal_open(opened, spec, results, error);
        if (status == STALLINGS_OK)
            normal_use_targets(*opened, &s->targets);
        return status;
    case METHOD_ONTO:
        return onto_search_open(opened, spec, results, &s->targets, &s->pairs, error);
    case METHOD_IMAGES:
        if (!index_search_plan(s))
            return error_no_memory(error);
        return subgroup_search_open(opened, spec, results, &s->plan, &s->pairs, error);
    case METHOD_FORCING:
        return forcing_open(opened, spec, results, error);
    case METHOD_FORCING_SIMPLIFIED:
        return forcing_open_from(opened, spec, results, &s->group, error);
    default:
        return sims_open(opened, spec, results, error);
    }
}

stallings_status index_search_open(index_search *s, int64_t method, stallings_error *error)
{
    close_search(s);
    s->spec.method = method;
    if (!index_search_can_use(s, method))
        return error_set(error, STALLINGS_LIMIT,
                         "the search that this job was started with cannot run here");
    stallings_status status = index_search_open_census(&s->search, s, &s->spec, &s->results, error);
    if (status != STALLINGS_OK)
        close_search(s);
    return status;
}

stallings_status index_search_run(census_yield *yield, index_search *s, census_unit *unit,
                                  stallings_error *error)
{
    s->results.status = STALLINGS_OK;
    stallings_status status = s->search->run(yield, s->search, unit, error);
    if (status != STALLINGS_OK || s->results.status == STALLINGS_OK)
        return status;
    return error_set(error, s->results.status, "%s", s->results.error.message);
}

void index_search_clear(index_search *s)
{
    close_search(s);
    index_problem_clear(&s->problem);
    index_results_clear(&s->results);
    image_plan_clear(&s->plan);
    simplify_clear(&s->group);
    pair_list_clear(&s->pairs);
    target_store_clear(&s->targets);
}

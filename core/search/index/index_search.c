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

static stallings_status open_method(index_search *s, int64_t method, stallings_error *error)
{
    if (method == METHOD_DESCENT) {
        stallings_status status = normal_open(&s->search, &s->spec, &s->results, error);
        if (status == STALLINGS_OK)
            normal_use_targets(s->search, &s->targets);
        return status;
    }
    if (method == METHOD_ONTO)
        return onto_search_open(&s->search, &s->spec, &s->results, &s->targets, &s->pairs, error);
    if (method == METHOD_FORCING)
        return forcing_open(&s->search, &s->spec, &s->results, error);
    if (method != METHOD_IMAGES)
        return sims_open(&s->search, &s->spec, &s->results, error);
    if (!index_search_plan(s))
        return error_no_memory(error);
    return subgroup_search_open(&s->search, &s->spec, &s->results, &s->plan, &s->pairs, error);
}

stallings_status index_search_open(index_search *s, int64_t method, stallings_error *error)
{
    close_search(s);
    s->spec.method = method;
    if (!index_search_can_use(s, method))
        return error_set(error, STALLINGS_LIMIT,
                         "the search that this job was started with cannot run here");
    stallings_status status = open_method(s, method, error);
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
    pair_list_clear(&s->pairs);
    target_store_clear(&s->targets);
}

#include "core/search/index/index_search.h"

#include "core/search/index/method.h"
#include "core/search/index/sims/coset.h"

static void close_search(index_search *s)
{
    census_close(s->search);
    s->search = NULL;
    s->results.spec = &s->spec;
}

stallings_status index_search_read(index_search *s, const census_spec *spec, int64_t line,
                                   stallings_error *error)
{
    close_search(s);
    index_problem_clear(&s->problem);
    s->spec = *spec;
    s->results.problem = &s->problem;
    s->results.line = line;
    const char *column = NULL;
    stallings_status status = index_problem_read(&s->problem, spec, NULL, &column, error);
    s->spec.ambient_rank = s->problem.ambient_rank;
    if (status != STALLINGS_OK && error)
        error_format(error, "%s: %s", column, error->message);
    return status;
}

index_method index_search_choose(index_search *s)
{
    if (s->spec.normal_only)
        return s->problem.max_index > CENSUS_MAX_INDEX || lattice_pays(&s->problem) ? METHOD_LATTICE
                                                                                    : METHOD_SIMS;
    return METHOD_SIMS;
}

stallings_status index_search_open(index_search *s, int64_t method, stallings_error *error)
{
    close_search(s);
    s->spec.method = method;
    stallings_status status;
    if (method == METHOD_SIMS && s->problem.max_index <= CENSUS_MAX_INDEX)
        status = coset_open(&s->search, &s->spec, &s->results, error);
    else if (method == METHOD_LATTICE && s->spec.normal_only)
        status = lattice_open(&s->search, &s->spec, &s->results, error);
    else
        status =
            error_set(error, STALLINGS_BAD_INPUT, "the job names no search that can compute it");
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
}

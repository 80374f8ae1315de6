#include "core/search/index/index_search.h"

#include "core/search/normal/normal.h"
#include "core/search/tables/sims.h"

enum { KEPT_PAIR_BYTES = 160 << 20, PAIRS_FOR_EACH_MOVE = 40, MOST_MOVES = 4000 };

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
    generators_clear(&s->generators);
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

/* Looking for better generators is worth a small share of the search. */
static size_t moves_worth_trying(int degree)
{
    size_t pairs = 1;
    for (int n = 2; n <= degree; n++)
        pairs *= (size_t)n;
    return pairs / PAIRS_FOR_EACH_MOVE < MOST_MOVES ? pairs / PAIRS_FOR_EACH_MOVE : MOST_MOVES;
}

bool index_search_can_use(index_search *s, int64_t method)
{
    const index_problem *p = &s->problem;
    if (method == METHOD_SIMS)
        return p->max_index <= CENSUS_MAX_INDEX;
    if (method == METHOD_LATTICE || method == METHOD_DESCENT)
        return s->spec.normal_only || s->spec.kind == CENSUS_QUOTIENTS;
    if (method == METHOD_SIMS_BY_CLASSES)
        return s->spec.kind == CENSUS_INDEX && !s->spec.normal_only && !s->spec.up_to_conjugacy &&
               !p->containing->count;
    if (method != METHOD_PAIRS || s->spec.kind != CENSUS_INDEX || s->spec.normal_only ||
        p->ambient_rank < 2 || p->max_index > PAIRS_MAX_DEGREE ||
        words_start(p->relators, p->relators->count) > PAIRS_MAX_LETTERS ||
        !permutations_are_supported())
        return false;
    if (!s->generators.relators &&
        !generators_choose(&s->generators, p->relators, moves_worth_trying(p->max_index)))
        generators_clear(&s->generators);
    return s->generators.relators && s->generators.relators->ambient_rank <= PAIRS_MAX_RANK;
}

stallings_status index_search_open(index_search *s, int64_t method, stallings_error *error)
{
    close_search(s);
    s->spec.method = method;
    stallings_status status;
    if (!index_search_can_use(s, method))
        status = error_set(error, STALLINGS_LIMIT,
                           "the search that this job was started with cannot run here");
    else if (method == METHOD_SIMS || method == METHOD_SIMS_BY_CLASSES)
        status = sims_open(&s->search, &s->spec, &s->results, error);
    else if (method == METHOD_PAIRS)
        status =
            pair_search_open(&s->search, &s->spec, &s->results, &s->pairs, &s->generators, error);
    else
        status = normal_open(&s->search, &s->spec, &s->results, error);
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
    generators_clear(&s->generators);
    pair_list_clear(&s->pairs);
}

#include "core/search/index/one_group.h"

#include "core/census/lines.h"
#include "core/search/index/method_choice.h"
#include "core/search/problem/formula.h"
#include "core/search/tables/sims.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    census census;
    index_search search;
} one_group;

static stallings_status ready(index_search *s, int64_t method, stallings_error *error)
{
    return s->search && s->spec.method == method ? STALLINGS_OK
                                                 : index_search_open(s, method, error);
}

static void size_by_formula(census_plan *plan, const index_formula *f, const census_spec *spec)
{
    double shards = spec->shards > 1 ? (double)spec->shards : 1;
    double row_bytes = plan->size > 0 ? plan->bytes / plan->size : 0;
    plan->size = (spec->up_to_conjugacy ? f->classes : f->total) / shards;
    plan->effort = f->is_free ? plan->size : fmax(plan->effort, plan->size);
    plan->bytes = row_bytes > 0 ? plan->size * row_bytes : 0;
    plan->at_least = plan->is_rough = false;
    plan->exact = shards == 1 && !spec->up_to_conjugacy && plan->size < ldexp(1, 53);
}

static stallings_status plan_group(census_plan *plan, census *c, stallings_error *error)
{
    const census_spec *spec = &c->spec;
    index_search *s = &((one_group *)c)->search;
    index_formula formula;
    bool has_formula = index_formula_find(&formula, spec);
    index_method method = census_takes_groups(spec) ? index_search_choose(s) : METHOD_SIMS;
    stallings_status status = ready(s, method, error);
    s->results.is_sizing = true;
    if (status == STALLINGS_OK &&
        (!has_formula || spec->shards > 1 || !(spec->count_only || spec->packed)))
        status = s->search->plan(plan, s->search, error);
    s->results.is_sizing = false;
    plan->method = method;
    if (has_formula)
        size_by_formula(plan, &formula, spec);
    return status;
}

static stallings_status run_group(census_yield *yield, census *c, census_unit *unit,
                                  stallings_error *error)
{
    index_search *s = &((one_group *)c)->search;
    unit->line = census_takes_groups(&c->spec);
    unit->line_started = census_clock();
    stallings_status status = ready(s, c->spec.method, error);
    if (status == STALLINGS_OK)
        status = index_search_run(yield, s, unit, error);
    if (unit->line)
        group_report_put(&yield->groups, (group_report){1, census_clock() - unit->line_started});
    return status;
}

static void close_group(census *c)
{
    index_search_clear(&((one_group *)c)->search);
    free(c);
}

stallings_status one_group_open(census **c, const census_spec *spec, stallings_error *error)
{
    one_group *g = malloc(sizeof *g);
    if (!g)
        return error_no_memory(error);
    *g = (one_group){.census = {*spec, plan_group, run_group, close_group}};
    *c = &g->census;
    return index_search_read(&g->search, spec, 1, error);
}

const char *one_group_use_kernel(census *c, int n)
{
    index_search *s = &((one_group *)c)->search;
    return ready(s, METHOD_SIMS, NULL) == STALLINGS_OK ? sims_use_kernel(s->search, n) : NULL;
}

#include "client/verify/group.h"

#include "core/census/lines.h"
#include "schema/where/where.h"

#include <inttypes.h>

static bool make_spec(known_group *g, const census_spec *job_spec, span encoded,
                      stallings_error *why)
{
    g->spec = *job_spec;
    if (!job_spec->has_groups)
        return true;
    census_line group = census_line_get(&(reader){encoded});
    buffer_reset(&g->texts);
    buffer_add(&g->texts, group.options.data, group.options.size);
    buffer_add(&g->texts, group.text.data, group.text.size);
    const char *texts = buffer_text(&g->texts);
    if (g->texts.failed)
        return error_false(why, "out of memory");
    g->spec = index_spec_of_group(job_spec, group.ambient_rank, texts + group.options.size);
    return group_options_apply(&g->spec, (span){texts, group.options.size}, why);
}

bool group_take(known_group *g, const census_spec *job_spec, int64_t line, span encoded,
                stallings_error *why)
{
    if (g->line && g->line == line)
        return true;
    if (job_spec->has_groups ? !encoded.size : line != 1)
        return error_false(why, "line %" PRId64 " is no group of the job", line);
    g->line = 0;
    index_problem_clear(&g->problem);
    if (!make_spec(g, job_spec, encoded, why) ||
        index_problem_read(&g->problem, &g->spec, NULL, NULL, why) != STALLINGS_OK ||
        (g->spec.condition && !g->filter && !(g->filter = where_open(job_spec, why))))
        return false;
    g->spec.filter = g->filter;
    g->results.problem = &g->problem;
    g->results.spec = &g->spec;
    g->betti = -1;
    g->line = line;
    return true;
}

void group_clear(known_group *g)
{
    index_results_clear(&g->results);
    index_problem_clear(&g->problem);
    where_close(g->filter);
    buffer_clear(&g->texts);
}

coset_action group_trivial_action(const known_group *g)
{
    static const int32_t loops[2 * STALLINGS_MAX_RANK];
    return (coset_action){g->problem.ambient_rank, 1, loops};
}

bool group_keeps(known_group *g, kernel k, const char *target, stallings_error *why)
{
    index_results *r = &g->results;
    table t = {0};
    r->status = STALLINGS_OK;
    /* A table tells --where whether the subgroup is normal. */
    bool needs_table = g->filter && !k.order;
    if (needs_table && (k.action.degree > TABLE_MAX_VERTICES ||
                        !table_init(&t, k.action.ambient_rank, k.action.degree)))
        r->status = error_no_memory(&r->error);
    for (size_t i = 0; needs_table && r->status == STALLINGS_OK &&
                       i < (size_t)k.action.degree * action_letters(&k.action);
         i++)
        t.to[i] = (uint16_t)k.action.to[i];
    t.vertices = k.action.degree;
    bool keeps = r->status == STALLINGS_OK &&
                 verdict_keeps(r, &(found_subgroup){k, target, needs_table ? &t : NULL});
    table_clear(&t);
    if (r->status != STALLINGS_OK)
        return error_false(why, "%s", r->error.message);
    return keeps ||
           error_false(why, !g->problem.automorphisms ? "it does not meet the job's --where"
                            : g->filter
                                ? "it does not meet the job's --where, or does not lead its orbit"
                                : "another member of its orbit has a lesser table");
}

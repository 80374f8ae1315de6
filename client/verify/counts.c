/* Checking totals for all that can be known without a search. */
#include "client/verify/rows.h"
#include "client/verify/values.h"
#include "core/census/lines.h"
#include "core/group/invariants/homology.h"
#include "core/search/problem/conditions.h"
#include "core/search/problem/formula.h"
#include "schema/job/shards.h"
#include "schema/store/covers.h"

#include <inttypes.h>

/* Sets whether the whole group is among its own results, and if so its values. */
static bool find_whole_group(bool *is_result, examiner *e)
{
    known_group *g = &e->group;
    kernel k = {group_trivial_action(g), g->spec.kind == CENSUS_QUOTIENTS};
    *is_result = index_is_in_range(g, 1) && !census_has_targets(&g->spec);
    if (*is_result &&
        conditions_hold_in_kernel(is_result, &g->problem, &k.action, 1, &e->fault) != STALLINGS_OK)
        return false;
    g->results.status = STALLINGS_OK;
    *is_result = *is_result && group_keeps(g, k, NULL, &e->fault);
    return g->results.status == STALLINGS_OK;
}

static bool examine_cell(examiner *e, const sql_value *values)
{
    sql_value as_cover[COVER_COLUMNS] = {0};
    memcpy(as_cover + COVER_CELL, values, (COVER_COLUMNS - COVER_CELL) * sizeof *values);
    int64_t index = as_cover[COVER_INDEX].integer;
    if (as_cover[COVER_CELL].integer < 1)
        return error_false(&e->fault, "at index %" PRId64 ", cover_counts has what is no count",
                           index);
    if (!index_is_in_range(&e->group, index))
        return error_false(
            &e->fault, "cover_counts has the index %" PRId64 ", which is outside the job's range",
            index);
    bool is_whole = false;
    if (index == 1 && !find_whole_group(&is_whole, e))
        return false;
    return is_whole ? values_agree(e, as_cover, "cover_counts at index 1")
                    : values_are_possible(e, as_cover);
}

/* Each map onto the group of order 2 gives one subgroup, which is normal. */
static bool examine_index_2(examiner *e, const census_spec *spec, int64_t count)
{
    const known_group *g = &e->group;
    census_spec but_normal = *spec;
    but_normal.normal_only = false;
    int64_t dimension = 0;
    if (!index_is_in_range(g, 2) || census_filters(&but_normal) || census_has_targets(spec))
        return true;
    if (homology_dimension(&dimension, NULL,
                           &(homology_problem){group_trivial_action(g), g->problem.group.relators},
                           2, &e->fault) != STALLINGS_OK)
        return false;
    return (dimension < 63 && count == ((int64_t)1 << dimension) - 1) ||
           error_false(&e->fault,
                       "it has %" PRId64 " results of index 2, but its homology gives 2^%" PRId64
                       " - 1",
                       count, dimension);
}

/* A job of one group has the formula's certificate instead. */
static bool examine_total(examiner *e, const census_spec *spec, int64_t total)
{
    index_formula f;
    if (!e->audit->job->spec.has_groups || spec->up_to_conjugacy || !index_formula_find(&f, spec) ||
        f.total >= 0x1p53)
        return true;
    return (double)total == f.total ||
           error_false(&e->fault, "it has %" PRId64 " subgroups, but %s's formula gives %.0f",
                       total, f.is_free ? "Hall" : "Dey", f.total);
}

static bool examine_done_group(examiner *e, const sql_value *values)
{
    const known_group *g = &e->group;
    if (e->audit->job->spec.has_groups && !group_is_dealt(&e->audit->job->spec, g->line))
        return !values[DONE_TOTAL].integer ||
               error_false(&e->fault, "it has results, but its group is another shard's");
    bool is_result = false;
    if (!find_whole_group(&is_result, e))
        return false;
    if (!census_has_targets(&g->spec) && values[DONE_INDEX_1].integer != is_result)
        return error_false(&e->fault,
                           "its group is done, and has %" PRId64
                           " results of index 1 where it must have %d",
                           values[DONE_INDEX_1].integer, is_result);
    census_spec alone = g->spec;
    alone.per_group = NULL;
    if (alone.has_groups) {
        alone.has_groups = false;
        alone.alphabet = g->problem.group.declares_generators ? NULL : alone.alphabet;
    }
    return examine_index_2(e, &alone, values[DONE_INDEX_2].integer) &&
           examine_total(e, &alone, values[DONE_TOTAL].integer);
}

static void check_states(audit *a)
{
    int64_t line = 0;
    const char *fault = check_group_states(&line, a->db, a->job);
    if (fault) {
        finding f = {a->job->id, "line", line};
        error_format(&f.what, "%s", fault);
        findings_add(a->findings, &f);
    }
}

void audit_counts(audit *a)
{
    const job *j = a->job;
    database *db = a->db;
    tally unused = {0};
    if (census_has_covers(&j->spec)) {
        sweep cells = {"line", examine_cell, COVER_LINE - COVER_CELL, .has_group = true,
                       .line_column = COVER_LINE - COVER_CELL};
        sweep_rows(a, &unused, cover_counts_query(db, j->id), &cells);
        if (check_sums_differ(db, j->id))
            AUDIT_NOTE(a, "cover_counts does not add up to job_counts");
    }
    if (census_takes_groups(&j->spec) &&
        (j->spec.has_groups || (j->state == JOB_DONE && j->spec.shards <= 1)))
        sweep_rows(a, &unused, check_list_done_groups(db, j),
                   &(sweep){"line", examine_done_group, DONE_LINE, .has_group = true,
                            .line_column = DONE_LINE});
    check_states(a);
    int64_t checksum = 0;
    if (check_read_checksum(&checksum, db, j) && (uint64_t)checksum != shards_signature(db, j) &&
        !db->failed)
        AUDIT_NOTE(a, "its totals are not those that it ended with: they fail their checksum");
}

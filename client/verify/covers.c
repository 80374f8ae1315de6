/* Checking `covers`: each belongs to its group, and its invariants are computed again. */
#include "schema/store/covers.h"
#include "client/verify/rows.h"
#include "client/verify/sweep.h"
#include "core/search/problem/problem.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_value(const sql_value *stored, span value, invariant_type type)
{
    char digits[24];
    span text = stored->bytes;
    if (stored->type == SQLITE_INTEGER && type == INVARIANT_IS_INTEGER)
        text = (span){digits, (size_t)snprintf(digits, sizeof digits, "%" PRId64, stored->integer)};
    else if (stored->type != (value.size ? SQLITE_TEXT : SQLITE_NULL))
        return false;
    return span_compare(text, value) == 0;
}

static bool invariants_agree(examiner *e, const sql_value *values, const stallings_subgroup *h,
                             const index_problem *p)
{
    buffer_reset(&e->scratch);
    if (p->invariants && invariants_of_subgroup(&e->scratch, h, p->group.relators, p->invariants,
                                                &e->fault) != STALLINGS_OK)
        return false;
    span computed = span_of(&e->scratch);
    for (int i = 0; i < INVARIANT_COUNT; i++) {
        span value = p->invariants >> i & 1 ? cover_next_value(&computed) : (span){"", 0};
        if (!is_value(&values[COVER_INVARIANTS + i], value, invariant_table[i].type))
            return error_false(&e->fault, "on line %" PRId64 " its %s in covers should be %.*s",
                               values[COVER_LINE].integer, invariant_table[i].name,
                               value.size ? (int)value.size : 4, value.size ? value.data : "NULL");
        const sql_value *betti = &values[COVER_BETTI];
        if (i == INVARIANT_HOMOLOGY &&
            (betti->type != (value.size ? SQLITE_INTEGER : SQLITE_NULL) ||
             betti->integer != invariants_betti(value.data, value.size)))
            return error_false(&e->fault, "its betti in covers is not that of its homology");
    }
    return true;
}

static bool belongs_to_group(examiner *e, const sql_value *values, const stallings_subgroup *h)
{
    const census_spec *whole = &e->audit->job->spec;
    buffer relators = {0};
    buffer_add(&relators, values[COVER_RELATORS].bytes.data, values[COVER_RELATORS].bytes.size);
    census_spec spec =
        whole->has_groups
            ? index_spec_of_group(whole, values[COVER_AMBIENT_RANK].integer, buffer_text(&relators))
            : *whole;
    index_problem p = {0};
    bool sound = (!whole->has_groups || census_admits(&spec, h, &e->fault)) &&
                 index_problem_read(&p, &spec, NULL, NULL, &e->fault) == STALLINGS_OK &&
                 invariants_agree(e, values, h, &p);
    index_problem_clear(&p);
    buffer_clear(&relators);
    return sound;
}

static bool examine_cover(examiner *e, const sql_value *values)
{
    const census_spec *spec = &e->audit->job->spec;
    if (!values[COVER_IS_MEMBER].integer)
        return error_false(&e->fault,
                           "covers names %" PRId64 ", which is not among the job's subgroups",
                           values[COVER_SUBGROUP_ID].integer);
    stallings_subgroup *h = NULL;
    if (stored_refold(&h, values[STORED_CANONICAL].bytes, values[STORED_AMBIENT_RANK].integer,
                      &e->fault) != STALLINGS_OK)
        return false;
    int64_t index = stallings_subgroup_index(h);
    tally_add(&e->totals, (uint32_t)stallings_subgroup_rank(h), (uint32_t)index, 1,
              spec->up_to_conjugacy ? values[STORED_CONJUGATES].integer : 1);
    bool sound = (index == values[COVER_INDEX].integer ||
                  error_false(&e->fault, "its finite_index in covers is wrong")) &&
                 belongs_to_group(e, values, h);
    stallings_subgroup_free(h);
    return sound;
}

void audit_covers(audit *a, tally *totals)
{
    const job *j = a->job;
    database *db = a->db;
    int64_t covers = sweep_rows(a, totals, covers_query(db, j->id), "subgroup", examine_cover);
    int64_t named = check_named_by_covers(db, j->id);
    if (named < a->subgroups && !db->failed)
        AUDIT_NOTE(a, "it has %" PRId64 " subgroups, but covers names only %" PRId64, a->subgroups,
                   named);
    if (check_has_stray_line(db, j))
        AUDIT_NOTE(a, "cover_counts has a line that is no group of the job");
    if (check_sums_differ(db, j->id))
        AUDIT_NOTE(a, "cover_counts does not add up to job_counts");
    /* A merge stores a shard's rows before its totals. */
    bool is_comparable = covers && !(j->merged_from && j->state != JOB_DONE);
    if (is_comparable &&
        covers_signature(db, covers_query(db, j->id), COVER_CELL) !=
            covers_signature(db, cover_counts_query(db, j->id), 0) &&
        !db->failed)
        AUDIT_NOTE(a, "cover_counts is not what its rows in covers add up to");
}

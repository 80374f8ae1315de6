/* Checking `covers`: each belongs to its group, and its invariants are computed again. */
#include "schema/store/covers.h"
#include "client/verify/rows.h"
#include "client/verify/values.h"

#include <inttypes.h>

static bool belongs_to_group(examiner *e, const sql_value *values, const stallings_subgroup *h)
{
    census_spec spec = e->group.spec;
    spec.up_to = spec.per_group =
        NULL; /* group_keeps walks the orbit, and the bounds are its own */
    return census_admits(&spec, h, &e->fault) &&
           group_keeps(&e->group, (kernel){action_of(h)}, NULL, &e->fault) &&
           values_agree(e, values, "covers");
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
    int64_t covers = sweep_rows(a, totals, covers_query(db, j->id),
                                &(sweep){"subgroup", examine_cover, STORED_ID, true, COVER_LINE});
    int64_t named = check_named_by_covers(db, j->id);
    if (named < a->subgroups && !db->failed)
        AUDIT_NOTE(a, "it has %" PRId64 " subgroups, but covers names only %" PRId64, a->subgroups,
                   named);
    /* A merge stores a shard's rows before its totals. */
    bool is_comparable = covers && !(j->merged_from && j->state != JOB_DONE);
    if (is_comparable &&
        covers_signature(db, covers_query(db, j->id), COVER_CELL) !=
            covers_signature(db, cover_counts_query(db, j->id), 0) &&
        !db->failed)
        AUDIT_NOTE(a, "cover_counts is not what its rows in covers add up to");
}

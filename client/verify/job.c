#include "client/verify/job.h"
#include "client/verify/rows.h"
#include "schema/job/certify.h"
#include "schema/job/lines.h"
#include "schema/job/shards.h"
#include "schema/job/units.h"
#include "schema/store/totals.h"

#include <inttypes.h>
#include <stdio.h>

/* Names the members whose rows are gone, which takes a look-up for each. */
static void name_missing_rows(audit *a)
{
    sqlite3_stmt *missing = stored_missing_members(a->db, a->job->id);
    while (sql_next(a->db, missing))
        findings_add(a->findings, &(finding){a->job->id,
                                             "subgroup",
                                             sqlite3_column_int64(missing, 0),
                                             {.message = "its row is missing from subgroups"}});
}

static void check_members(audit *a)
{
    const job *j = a->job;
    int64_t members = stored_member_count(a->db, j->id);
    bool has_members = !j->spec.packed && j->spec.kind != CENSUS_QUOTIENTS;
    if (has_members && members != a->subgroups)
        name_missing_rows(a);
    if (a->db->failed)
        return;
    if (j->spec.count_only && members)
        AUDIT_NOTE(a, "it is count_only, but job_subgroups holds %" PRId64 " for it", members);
    if (!has_members && members)
        AUDIT_NOTE(a, "it keeps its results elsewhere, but job_subgroups holds %" PRId64 " for it",
                   members);
    if (has_members && !j->spec.count_only && j->found != members)
        AUDIT_NOTE(a, "found is %" PRId64 ", but job_subgroups holds %" PRId64, j->found, members);
    /* A shard that a later release began again was dealt anew, and left its first rows behind. */
    bool may_have_left_rows = j->spec.shards > 1 && j->version && strchr(j->version, ',');
    if (!j->spec.packed && (j->added < 0 || (j->added > members && !may_have_left_rows)))
        AUDIT_NOTE(a, "added is %" PRId64 ", but job_subgroups holds %" PRId64, j->added, members);
    if (j->spec.count_only && j->has_started && j->total && j->found >= 0 && j->found != j->total)
        AUDIT_NOTE(a, "found is %" PRId64 ", but job_counts comes to %" PRId64, j->found, j->total);
}

static void note_cell(audit *a, int64_t rank, int64_t index, const char *what)
{
    char spelled[24] = "infinite";
    if (index != STALLINGS_INFINITE)
        snprintf(spelled, sizeof spelled, "%" PRId64, index);
    AUDIT_NOTE(a, "job_counts at rank %" PRId64 " and index %s: %s", rank, spelled, what);
}

/* Whether so many classes of this index can hold so many subgroups. */
static bool weight_fits(const census_spec *spec, int64_t index, int64_t count, int64_t weight)
{
    if (spec->kind != CENSUS_INDEX || !spec->up_to_conjugacy || spec->normal_only)
        return weight == count;
    return weight >= count && (weight - 1) / index < count;
}

/* Checks each total by itself, and tallies those that could be right. */
static void read_totals(audit *a, tally *claimed)
{
    const census_spec *spec = &a->job->spec;
    sqlite3_stmt *cells = totals_query(a->db, a->job->id);
    while (sql_next(a->db, cells)) {
        int64_t n[4];
        bool whole = true;
        for (int i = 0; i < 4; i++) {
            whole &= sqlite3_column_type(cells, i) == SQLITE_INTEGER;
            n[i] = sqlite3_column_int64(cells, i);
        }
        stallings_error why = {.message = "it is no count"};
        if (!whole || n[2] < 1 || n[2] > INT64_MAX - claimed->total ||
            !census_shape_fits(spec, n[0], n[1], &why))
            note_cell(a, n[0], n[1], why.message);
        else if (!weight_fits(spec, n[1], n[2], n[3]))
            note_cell(a, n[0], n[1], "its count does not fit the subgroups that it stands for");
        else
            tally_add(claimed, (uint32_t)n[0], (uint32_t)n[1], n[2], n[3]);
    }
}

/* It may then have groups of a shard that it does not hold, and not the sizes of their classes. */
static bool lacks_shards_of_groups(const job *j)
{
    return j->merged_from && j->state != JOB_DONE && j->spec.has_groups;
}

/* A merge stores a shard's rows before its totals, so an unfinished one may have rows to spare. */
static void compare_cell(audit *a, tally_cell at, const tally *claimed, const tally *real)
{
    tally_cell said = tally_find(claimed, at.rank, at.index);
    tally_cell is = tally_find(real, at.rank, at.index);
    bool may_lag = a->job->merged_from && a->job->state != JOB_DONE;
    stallings_error why;
    if (may_lag ? said.count > is.count : said.count != is.count)
        error_format(&why, "the count is %" PRId64 ", but the stored rows give %" PRId64,
                     said.count, is.count);
    else if (said.count == is.count && said.weight != is.weight && !lacks_shards_of_groups(a->job))
        error_format(&why,
                     "its classes are said to hold %" PRId64 " subgroups, but they hold %" PRId64,
                     said.weight, is.weight);
    else
        return;
    note_cell(a, at.rank, at.index, why.message);
}

/* `real` is NULL if the job stores nothing to count. */
static void check_totals(audit *a, const tally *real)
{
    tally claimed = {0};
    read_totals(a, &claimed);
    if (claimed.failed)
        sql_fail_because(a->db, "out of memory");
    if (real && !a->db->failed) {
        for (size_t i = 0; i < claimed.table.count; i++)
            if (claimed.cells[i].count)
                compare_cell(a, claimed.cells[i], &claimed, real);
        for (size_t i = 0; i < real->table.count; i++) {
            tally_cell cell = real->cells[i];
            if (cell.count && !tally_find(&claimed, cell.rank, cell.index).count)
                compare_cell(a, cell, &claimed, real);
        }
    }
    tally_clear(&claimed);
}

static void check_certificate(audit *a)
{
    const job *j = a->job;
    buffer earned = {0};
    stallings_error why;
    bool passed = j->state != JOB_DONE || certify_totals(&earned, a->db, j, &why);
    const char *held = j->certificate ? j->certificate : "";
    /* Format 1 certified free groups only. */
    if (passed && j->spec.format == 1 && !*held && strncmp(buffer_text(&earned), "Dey", 3) == 0)
        buffer_reset(&earned);
    if (!passed && !a->db->failed)
        AUDIT_NOTE(a, "%s", why.message);
    else if (passed && !earned.size && *held)
        AUDIT_NOTE(a, "it has a certificate that nothing bears out");
    else if (passed && strcmp(held, buffer_text(&earned)) != 0)
        AUDIT_NOTE(a, "its certificate should read \"%s\"", buffer_text(&earned));
    buffer_clear(&earned);
}

static void check_standing(audit *a)
{
    const job *j = a->job;
    int64_t units = units_count(a->db, j->id);
    bool complete = units_are_complete(a->db, j->id);
    bool done = j->state == JOB_DONE;
    if (a->db->failed)
        return;
    if (done != complete || (done && units))
        AUDIT_NOTE(a, "its state is %s, but it was %s", job_states[j->state],
                   done ? "not computed to its end" : "finished");
    else if (j->state < JOB_DONE && j->has_started && !j->merged_from && !units)
        AUDIT_NOTE(a, "it is unfinished, but the record of what is left to do is missing");
    else if (!done && !j->has_started && (j->total || units))
        AUDIT_NOTE(a, "it has results or work in hand, but no record of having started");
    if (done ? j->progress != 1 : !(j->progress >= 0 && j->progress <= 1))
        AUDIT_NOTE(a, "progress is %g, and its state is %s", j->progress, job_states[j->state]);
}

static void check_shards(audit *a)
{
    const job *j = a->job;
    held_shards held = shards_held(a->db, j->id, j->merged_from);
    if (a->db->failed)
        return;
    if (held.count != held.in_range || (j->state == JOB_DONE && held.count != j->merged_from))
        AUDIT_NOTE(a, "the record of its shards does not fit a merge of %" PRId64, j->merged_from);
    else if (j->merged_from &&
             (lacks_shards_of_groups(j) ? held.total > j->total : held.total != j->total))
        AUDIT_NOTE(a, "its shards come to %" PRId64 ", but job_counts to %" PRId64, held.total,
                   j->total);
}

/* Until the last shard is in, a merged list has no summary of the lines that it holds. */
static void check_lines(audit *a)
{
    const job *j = a->job;
    if (!j->has_list || (j->merged_from && j->state != JOB_DONE))
        return;
    const char *held_in = j->spec.has_groups ? "job_groups" : "job_inputs";
    job held;
    lines_measure(&held, a->db, j);
    if (held.spec.input_count != j->spec.input_count)
        AUDIT_NOTE(a, "its list has %" PRId64 " lines, but %s holds %" PRId64, j->spec.input_count,
                   held_in, held.spec.input_count);
    else if (held.spec.last_line != j->spec.last_line ||
             held.spec.input_size != j->spec.input_size ||
             ((j->spec.shards <= 1 || j->spec.has_groups) && held.list_digest != j->list_digest))
        AUDIT_NOTE(a, "%s no longer holds the list as it was given", held_in);
}

static void check_results(audit *a)
{
    const job *j = a->job;
    bool has_inputs = census_kinds[j->spec.kind].has_inputs;
    tally totals = {0};
    audit_subgroups(a, &totals, stored_members(a->db, j->id));
    check_lines(a);
    if (j->spec.packed) {
        audit_blocks(a, &totals);
    } else if (j->spec.kind == CENSUS_QUOTIENTS) {
        audit_quotients(a, &totals);
    } else if (census_has_covers(&j->spec)) {
        tally_reset(&totals);
        audit_covers(a, &totals);
    }
    if (has_inputs) {
        tally_reset(&totals);
        audit_inputs(a, &totals);
    } else if (check_has_inputs(a->db, j->id)) {
        AUDIT_NOTE(a, "job_inputs has lines for it, and its kind has no inputs");
    }
    check_members(a);
    bool recounted = !j->spec.count_only || (has_inputs && j->has_list && j->state == JOB_DONE);
    check_totals(a, recounted ? &totals : NULL);
    tally_clear(&totals);
    audit_counts(a);
}

void audit_job(audit *a)
{
    const job *j = a->job;
    if (!j->is_sound) {
        /* Anyone may queue a senseless row. It fails without starting. */
        if (j->has_started || j->state == JOB_DONE || j->total)
            AUDIT_NOTE(a, "its definition makes no sense: %s", j->fault.message);
        return;
    }
    check_results(a);
    check_certificate(a);
    check_standing(a);
    check_shards(a);
}

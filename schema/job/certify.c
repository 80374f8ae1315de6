#include "schema/job/certify.h"

#include "core/search/index/sims/hall.h"
#include "core/search/inputs/inputs.h"

#include <inttypes.h>

/* The wording of the certificate is part of the format: `verify` compares it. */
static bool check_hall(buffer *certificate, database *db, const job *j, stallings_error *error)
{
    const census_spec *spec = &j->spec;
    int64_t expected[CENSUS_MAX_INDEX + 1];
    hall_counts(expected, spec->ambient_rank, spec->max_index);
    int64_t first = spec->min_index ? spec->min_index : 1;
    int64_t counted = 0;
    for (int64_t index = first; index <= spec->max_index; index++) {
        sqlite3_stmt *cell = sql_query(
            db,
            "SELECT count, weight FROM internal_counts "
            "WHERE job_id = ? AND rank = ? AND finite_index = ?",
            SQL_INT(j->id), SQL_INT(1 + index * (spec->ambient_rank - 1)), SQL_INT(index));
        bool exists = sql_next(db, cell);
        int64_t count = exists ? sqlite3_column_int64(cell, 0) : 0;
        int64_t subgroups = exists && spec->up_to_conjugacy ? sqlite3_column_int64(cell, 1) : count;
        sqlite3_reset(cell);
        if (subgroups != expected[index])
            return error_false(error,
                               "the totals disagree with Hall's formula: %" PRId64
                               " subgroups of index %" PRId64 ", where it gives %" PRId64,
                               subgroups, index, expected[index]);
        counted += count;
    }
    if (counted != j->total)
        return error_false(error, "the totals disagree with Hall's formula: some are of a rank or "
                                  "an index that the job cannot have");
    buffer_printf(certificate,
                  "Hall's formula agrees with the %s at every index from %" PRId64 " to %" PRId64,
                  spec->up_to_conjugacy ? "sum of the class sizes" : "number of subgroups", first,
                  spec->max_index);
    return true;
}

static bool check_inputs(database *db, const job *j, stallings_error *error)
{
    int64_t expected = inputs_expected(&j->spec);
    if (j->effort != (double)expected || (!j->spec.finite_index_only && j->total != expected))
        return error_false(
            error, "the job has %" PRId64 " inputs, but %.0f were folded and %" PRId64 " counted",
            expected, j->effort, j->total);
    if (j->spec.count_only && !j->has_list)
        return true;
    int64_t kept =
        sql_integer(db, "SELECT count(*) FROM job_inputs WHERE job_id = ?", SQL_INT(j->id));
    if (kept != expected)
        return error_false(error, "the job has %" PRId64 " inputs, but job_inputs holds %" PRId64,
                           expected, kept);
    return true;
}

bool certify_totals(buffer *certificate, database *db, const job *j, stallings_error *error)
{
    if (census_kinds[j->spec.kind].has_inputs)
        return check_inputs(db, j, error);
    if (j->found != j->total)
        return error_false(
            error, "the totals come to %" PRId64 ", but %" PRId64 " distinct subgroups were found",
            j->total, j->found);
    return j->spec.shards > 1 || !hall_applies(&j->spec) || check_hall(certificate, db, j, error);
}

bool certify_and_finish(database *db, int64_t id, stallings_error *error)
{
    job j;
    buffer certificate = {0};
    bool passed = job_read(&j, db, id) && certify_totals(&certificate, db, &j, error);
    if (passed) {
        sql_run(db, "UPDATE internal_runs SET complete = 1, seconds_left = 0 WHERE job_id = ?",
                SQL_INT(id));
        sql_run(db,
                "UPDATE jobs SET state = 'done', error = NULL, progress = 1, certificate = ?,"
                " finished_at = " SQL_NOW " WHERE id = ?",
                certificate.size ? SQL_SPAN(span_of(&certificate)) : SQL_NULL, SQL_INT(id));
    } else if (db->failed) {
        *error = db->error;
    } else {
        job_fail(db, id, error->message);
    }
    buffer_clear(&certificate);
    job_clear(&j);
    return passed;
}

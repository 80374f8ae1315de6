#include "schema/job/certify.h"

#include "core/search/inputs/inputs.h"
#include "core/search/problem/formula.h"
#include "schema/job/shards.h"
#include "schema/job/units.h"
#include "schema/packed/blocks.h"
#include "schema/packed/final_order.h"
#include "schema/store/totals.h"

#include <inttypes.h>

/* The wording of the certificate is part of the format: `verify` compares it. */
static bool check_formula(buffer *certificate, database *db, const job *j,
                          const index_formula *formula, stallings_error *error)
{
    const census_spec *spec = &j->spec;
    const int64_t *expected = formula->subgroups;
    const char *name = formula->is_free ? "Hall" : "Dey";
    int64_t first = spec->min_index ? spec->min_index : 1;
    int64_t counted = 0;
    for (int64_t index = first; index <= spec->max_index; index++) {
        tally_cell cell = totals_find(db, j->id, (uint32_t)(1 + index * (spec->ambient_rank - 1)),
                                      (uint32_t)index);
        int64_t subgroups = spec->up_to_conjugacy ? cell.weight : cell.count;
        if (subgroups != expected[index])
            return error_false(error,
                               "the totals disagree with %s's formula: %" PRId64
                               " subgroups of index %" PRId64 ", where it gives %" PRId64,
                               name, subgroups, index, expected[index]);
        counted += cell.count;
    }
    if (counted != j->total)
        return error_false(error,
                           "the totals disagree with %s's formula: some are of a rank or "
                           "an index that the job cannot have",
                           name);
    buffer_printf(certificate,
                  "%s's formula agrees with the %s at every index from %" PRId64 " to %" PRId64,
                  name, spec->up_to_conjugacy ? "sum of the class sizes" : "number of subgroups",
                  first, spec->max_index);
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

static bool check_covers(database *db, const job *j, stallings_error *error)
{
    /* Every shard passes every line. */
    double lines = (double)j->spec.input_count * (double)(j->merged_from ? j->merged_from : 1);
    if (j->spec.has_groups && j->effort != lines)
        return error_false(error, "the job has %.0f groups to pass, but %.0f were", lines,
                           j->effort);
    int64_t counted =
        sql_integer(db, "SELECT sum(count) FROM cover_counts WHERE job_id = ?", SQL_INT(j->id));
    int64_t kept =
        j->spec.count_only || j->spec.packed ? j->total
        : j->spec.kind == CENSUS_QUOTIENTS
            ? sql_integer(db, "SELECT count(*) FROM quotients WHERE job_id = ?", SQL_INT(j->id))
            : sql_integer(db, "SELECT count(*) FROM covers WHERE job_id = ?", SQL_INT(j->id));
    return (counted == j->total && kept == j->total) ||
           error_false(error, "the totals come to %" PRId64 ", but %s to %" PRId64, j->total,
                       kept == j->total                   ? "cover_counts"
                       : j->spec.kind == CENSUS_QUOTIENTS ? "quotients"
                                                          : "covers",
                       kept == j->total ? counted : kept);
}

bool certify_totals(buffer *certificate, database *db, const job *j, stallings_error *error)
{
    if (census_kinds[j->spec.kind].has_inputs)
        return check_inputs(db, j, error);
    if (census_has_covers(&j->spec) && !check_covers(db, j, error))
        return false;
    if (j->spec.packed && blocks_total(db, j->id) != j->total)
        return error_false(error, "the totals come to %" PRId64 ", but its blocks to %" PRId64,
                           j->total, blocks_total(db, j->id));
    if (!j->spec.has_groups && j->found != j->total)
        return error_false(
            error, "the totals come to %" PRId64 ", but %" PRId64 " distinct subgroups were found",
            j->total, j->found);
    index_formula formula;
    return j->spec.shards > 1 || !index_formula_find(&formula, &j->spec) ||
           check_formula(certificate, db, j, &formula, error);
}

void certify_seal(database *db, const job *j)
{
    sql_run(db, "UPDATE internal_runs SET checksum = ? WHERE job_id = ?",
            SQL_INT(shards_signature(db, j)), SQL_INT(j->id));
}

bool certify_and_finish(database *db, int64_t id, stallings_error *error)
{
    job j;
    buffer certificate = {0};
    bool passed = job_read(&j, db, id) && certify_totals(&certificate, db, &j, error) &&
                  (!j.spec.packed || blocks_number(db, id, error));
    if (passed) {
        units_mark_complete(db, id);
        certify_seal(db, &j);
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

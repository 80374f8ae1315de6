#include "schema/job/units.h"

#include "core/census/lines.h"
#include "core/search/methods/methods.h"

#include <math.h>

static void add_unit(database *db, const job *j, span start, span stop, double effort)
{
    sql_run(db, "INSERT INTO internal_units VALUES (?, ?, ?, ?, ?)", SQL_INT(j->id),
            SQL_BLOB(start), SQL_BLOB(stop), SQL_REAL(effort),
            SQL_INT(j->spec.has_groups ? line_at(start, 1) : 1));
}

void units_begin(database *db, job *j, const census_plan *plan)
{
    census_spec *spec = &j->spec;
    spec->shard_depth = plan->shard_depth;
    spec->method = plan->method;
    spec->format = db->format;
    j->has_estimate = !plan->is_unknown;
    bool cannot_tell = spec->count_only && spec->kind != CENSUS_QUOTIENTS &&
                       (census_kinds[spec->kind].has_inputs || spec->has_groups);
    sql_run(db,
            "UPDATE jobs SET ambient_rank = nullif(?, 0), up_to_conjugacy = iif(?, 1, "
            "up_to_conjugacy), found = ?, progress = 0, "
            "started_at = " SQL_NOW " WHERE id = ?",
            SQL_INT(spec->ambient_rank), SQL_INT(spec->up_to_conjugacy),
            cannot_tell ? SQL_NULL : SQL_INT(0), SQL_INT(j->id));
    sql_run(db,
            "INSERT INTO internal_runs (job_id, shard_depth, method, format, has_estimate, "
            "least_effort) VALUES (?, ?, ?, ?, ?, ?)",
            SQL_INT(j->id), SQL_INT(spec->shard_depth), SQL_INT(spec->method),
            SQL_INT(spec->format), SQL_INT(j->has_estimate),
            SQL_REAL(fmin(plan->least_effort, CENSUS_MAX_EFFORT)));
    add_unit(db, j, (span){0}, (span){0}, fmin(plan->effort, CENSUS_MAX_EFFORT));
}

bool units_replace(database *db, const job *j, span start, span stop, span cuts, double effort)
{
    int64_t id = j->id;
    if (sql_run(db, "DELETE FROM internal_units WHERE job_id = ? AND start = ? AND stop = ?",
                SQL_INT(id), SQL_BLOB(start), SQL_BLOB(stop)) != 1)
        return false;
    for (reader in = {cuts}; in.rest.size;) {
        census_cut cut = census_cut_get(&in);
        add_unit(db, j, cut.from, census_cut_end(in, stop), cut.effort);
    }
    sql_run(db, "UPDATE internal_runs SET effort = effort + ? WHERE job_id = ?", SQL_REAL(effort),
            SQL_INT(id));
    return true;
}

bool units_start_in(database *db, int64_t id, int64_t line)
{
    return sql_integer(db, "SELECT 1 FROM internal_units WHERE job_id = ? AND line = ? LIMIT 1",
                       SQL_INT(id), SQL_INT(line));
}

void units_isolate(database *db, const job *j, int64_t line)
{
    buffer bounds = {0};
    buffer cuts = {0};
    sqlite3_stmt *holder = sql_query(db,
                                     "SELECT start, stop FROM internal_units WHERE job_id = ? AND "
                                     "line <= ? ORDER BY line DESC LIMIT 1",
                                     SQL_INT(j->id), SQL_INT(line));
    while (sql_next(db, holder)) {
        put_span(&bounds, sql_column_span(holder, 0));
        put_span(&bounds, sql_column_span(holder, 1));
    }
    reader in = {span_of(&bounds)};
    span start = get_span(&in);
    span stop = get_span(&in);
    int64_t first = line_at(start, 1);
    int64_t end = line_after(stop, j->spec.last_line);
    if (!in.failed && line < end && end - first > 1) {
        lines_cut_out(&cuts, &j->spec, first, line, end);
        units_replace(db, j, start, stop, span_of(&cuts), 0);
    }
    if (bounds.failed || cuts.failed)
        sql_fail_because(db, "out of memory");
    buffer_clear(&bounds);
    buffer_clear(&cuts);
}

double units_put(buffer *out, database *db, int64_t id, int64_t most)
{
    double least_left_out = INFINITY;
    sqlite3_stmt *units = sql_query(
        db,
        "SELECT start, stop, effort, coalesce(seconds, 0), is_admitted FROM internal_units LEFT "
        "JOIN "
        "internal_groups"
        " USING (job_id, line) WHERE job_id = ? AND state IS NOT 'paused' AND state IS NOT 'failed'"
        " ORDER BY 4, 1 LIMIT ? + 1",
        SQL_INT(id), SQL_INT(most));
    while (sql_next(db, units)) {
        if (most-- == 0) {
            least_left_out = sqlite3_column_double(units, 3);
            continue;
        }
        put_span(out, sql_column_span(units, 0));
        put_span(out, sql_column_span(units, 1));
        put_double(out, sqlite3_column_double(units, 2));
        put_double(out, sqlite3_column_double(units, 3));
        put_i64(out, sqlite3_column_int64(units, 4));
    }
    return least_left_out;
}

bool units_are_left(database *db, int64_t id)
{
    return sql_integer(db, "SELECT 1 FROM internal_units WHERE job_id = ? LIMIT 1", SQL_INT(id));
}

int64_t units_count(database *db, int64_t id)
{
    return sql_integer(db, "SELECT count(*) FROM internal_units WHERE job_id = ?", SQL_INT(id));
}

bool units_are_obsolete(database *db, const job *j)
{
    bool is_obsolete = !j->spec.has_groups && index_method_is_retired(j->spec.method);
    sqlite3_stmt *starts = sql_query(db, "SELECT start FROM internal_units WHERE job_id = ? AND ?",
                                     SQL_INT(j->id), SQL_INT(j->spec.has_groups));
    while (sql_next(db, starts)) {
        span start = sql_column_span(starts, 0);
        is_obsolete |= start.size > sizeof(int64_t) &&
                       index_method_is_retired((uint8_t)start.data[sizeof(int64_t)]);
    }
    return is_obsolete;
}

void units_forget(database *db, int64_t id)
{
    static const char *const steps[] = {"DELETE FROM internal_units WHERE job_id = ?",
                                        "DELETE FROM internal_runs WHERE job_id = ?",
                                        "DELETE FROM internal_counts WHERE job_id = ?",
                                        "DELETE FROM internal_cover_counts WHERE job_id = ?",
                                        "DELETE FROM internal_members WHERE job_id = ?",
                                        "DELETE FROM internal_groups WHERE job_id = ?",
                                        "DELETE FROM internal_blocks WHERE job_id = ?",
                                        "DELETE FROM covers WHERE job_id = ?",
                                        "DELETE FROM quotients WHERE job_id = ?"};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        sql_run(db, steps[i], SQL_INT(id));
}

bool units_have_started(database *db, int64_t id)
{
    return sql_integer(db, "SELECT 1 FROM internal_runs WHERE job_id = ?", SQL_INT(id));
}

bool units_are_complete(database *db, int64_t id)
{
    return sql_integer(db, "SELECT complete FROM internal_runs WHERE job_id = ?", SQL_INT(id));
}

void units_mark_complete(database *db, int64_t id)
{
    sql_run(db, "UPDATE internal_runs SET complete = 1, seconds_left = 0 WHERE job_id = ?",
            SQL_INT(id));
}

job_work units_measure(database *db, const job *j)
{
    job_work work = {0};
    sqlite3_stmt *sums = sql_query(
        db,
        "SELECT total(count), total(weight), (SELECT effort FROM internal_runs WHERE job_id = ?1),"
        " max((SELECT total(effort) FROM internal_units WHERE job_id = ?1 AND NOT ?2),"
        " (SELECT total(least_effort - effort) FROM internal_runs WHERE job_id = ?1)) "
        "FROM internal_counts WHERE job_id = ?1",
        SQL_INT(j->id), SQL_INT(j->spec.has_groups));
    if (sql_next(db, sums))
        work = (job_work){sqlite3_column_double(sums, 0), sqlite3_column_double(sums, 1),
                          sqlite3_column_double(sums, 2), sqlite3_column_double(sums, 3)};
    sqlite3_reset(sums);
    return work;
}

void units_set_speed(database *db, int64_t id, double rate, double seconds_left)
{
    sql_run(db, "UPDATE internal_runs SET rate = ?, seconds_left = ? WHERE job_id = ?",
            isfinite(rate) ? SQL_REAL(rate) : SQL_NULL,
            isfinite(seconds_left) ? SQL_REAL(seconds_left) : SQL_NULL, SQL_INT(id));
}

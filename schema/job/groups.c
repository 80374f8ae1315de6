#include "schema/job/groups.h"

#include "core/census/lines.h"
#include "schema/job/units.h"
#include "schema/program/amount.h"

#include <inttypes.h>

/* As the index internal_groups_left has it, so that SQLite uses that. */
#define IS_LEFT "state IN ('unfinished', 'paused', 'failed')"

group_counts groups_count(database *db, const job *j)
{
    group_counts counts = {j->spec.has_groups ? j->spec.input_count : 1};
    sqlite3_stmt *sums =
        db->format < 3 ? NULL
                       : sql_query(db,
                                   "SELECT total(state = 'elsewhere'), total(state = 'done'), "
                                   "total(state = 'paused'),"
                                   " total(state = 'failed') FROM internal_groups WHERE job_id = ?",
                                   SQL_INT(j->id));
    while (sums && sql_next(db, sums)) {
        counts.all -= sqlite3_column_int64(sums, 0);
        for (int state = GROUP_DONE; state < GROUP_STATES; state++)
            counts.in[state] = sqlite3_column_int64(sums, state);
    }
    if (j->state == JOB_DONE)
        counts.in[GROUP_DONE] = counts.all;
    counts.in[GROUP_UNFINISHED] =
        counts.all - counts.in[GROUP_DONE] - counts.in[GROUP_PAUSED] - counts.in[GROUP_FAILED];
    return counts;
}

void groups_begin(database *db, const job *j)
{
    if (!j->spec.has_groups || j->spec.shards <= 1)
        return;
    sqlite3_stmt *lines =
        sql_query(db, "SELECT line FROM job_groups WHERE job_id = ?", SQL_INT(j->id));
    while (sql_next(db, lines))
        if (!group_is_dealt(&j->spec, sqlite3_column_int64(lines, 0)))
            sql_run(db,
                    "INSERT OR REPLACE INTO internal_groups (job_id, line, state) VALUES (?, ?, "
                    "'elsewhere')",
                    SQL_INT(j->id), SQL_INT(sqlite3_column_int64(lines, 0)));
}

group_state groups_credit(database *db, const job *j, int64_t line, double seconds)
{
    bool is_done = !units_start_in(db, j->id, line);
    sql_run(db,
            "INSERT INTO internal_groups (job_id, line, state, seconds) VALUES (?, ?, iif(?3, "
            "'done', 'unfinished'), ?4)"
            " ON CONFLICT (job_id, line) DO UPDATE SET seconds = seconds + ?4,"
            " state = iif(?3, 'done', state), error = iif(?3, NULL, error)",
            SQL_INT(j->id), SQL_INT(line), SQL_INT(is_done), SQL_REAL(seconds));
    if (is_done || j->group_seconds <= 0)
        return is_done ? GROUP_DONE : GROUP_UNFINISHED;
    return sql_run(db,
                   "UPDATE internal_groups SET state = 'paused' WHERE job_id = ? AND line = ?"
                   " AND state = 'unfinished' AND seconds - budget_start >= ?",
                   SQL_INT(j->id), SQL_INT(line), SQL_REAL(j->group_seconds))
               ? GROUP_PAUSED
               : GROUP_UNFINISHED;
}

static bool stop(database *db, int64_t id, int64_t line, const char *state, const char *why)
{
    return sql_run(
        db,
        "INSERT INTO internal_groups (job_id, line, state, error) SELECT job_id, line, ?3, ?4"
        " FROM job_groups WHERE job_id = ?1 AND line = ?2 ON CONFLICT (job_id, line)"
        " DO UPDATE SET state = ?3, error = ?4 WHERE state IN ('unfinished', 'paused')",
        SQL_INT(id), SQL_INT(line), sql_text(state), sql_text(why));
}

void groups_admit(database *db, int64_t id, int64_t line)
{
    sql_run(db, "UPDATE internal_groups SET is_admitted = 1 WHERE job_id = ? AND line = ?",
            SQL_INT(id), SQL_INT(line));
}

void groups_fail(database *db, int64_t id, int64_t line, const char *why)
{
    stop(db, id, line, "failed", why);
}

bool groups_pause(database *db, int64_t id, int64_t line, stallings_error *error)
{
    if (stop(db, id, line, "paused", NULL)) {
        sql_run(db, "INSERT OR IGNORE INTO internal_steering VALUES (?)", SQL_INT(id));
        return true;
    }
    error_format(error, "job %" PRId64 " has no group of its own on line %" PRId64, id, line);
    sqlite3_stmt *state =
        sql_query(db, "SELECT state FROM group_states WHERE job_id = ? AND line = ?", SQL_INT(id),
                  SQL_INT(line));
    while (sql_next(db, state))
        error_format(error, "the group on line %" PRId64 " is %s", line, sql_column_text(state, 0));
    return false;
}

bool groups_were_steered(database *db, int64_t id)
{
    return sql_run(db, "DELETE FROM internal_steering WHERE job_id = ?", SQL_INT(id));
}

void groups_isolate_paused(database *db, const job *j)
{
    sqlite3_stmt *lines = sql_query(db,
                                    "SELECT line FROM internal_groups WHERE job_id = ? AND " IS_LEFT
                                    " AND state = 'paused'",
                                    SQL_INT(j->id));
    while (sql_next(db, lines))
        units_isolate(db, j, sqlite3_column_int64(lines, 0));
}

void groups_stop_job(database *db, const job *j)
{
    group_counts counts = groups_count(db, j);
    buffer why = {0};
    if (j->spec.has_groups)
        buffer_printf(&why, "of %s groups, %s done, %s paused and %s failed",
                      amount_exact(counts.all).text, amount_exact(counts.in[GROUP_DONE]).text,
                      amount_exact(counts.in[GROUP_PAUSED]).text,
                      amount_exact(counts.in[GROUP_FAILED]).text);
    else
        buffer_printf(&why, "it has had the %g seconds that it was allowed", j->group_seconds);
    if (counts.in[GROUP_FAILED])
        job_fail(db, j->id, buffer_text(&why));
    else
        sql_run(db, "UPDATE jobs SET state = 'paused', error = ? WHERE id = ?",
                sql_text(buffer_text(&why)), SQL_INT(j->id));
    buffer_clear(&why);
}

bool job_has_only_stopped_groups(const job *j, database *db)
{
    if (!j->error || (j->state != JOB_PAUSED && j->state != JOB_FAILED) || db->format < 3)
        return false;
    group_counts counts = groups_count(db, j);
    return counts.in[GROUP_UNFINISHED] == 0 && counts.in[GROUP_DONE] < counts.all;
}

#define NO_GROUPS "SELECT 0, 0, 0, 0, 0 WHERE 0"

sqlite3_stmt *groups_list_left(database *db, int64_t id)
{
    if (db->format < 3)
        return sql_query(db, NO_GROUPS);
    return sql_query(db,
                     "SELECT line, name, state, seconds, error FROM group_states WHERE job_id = ? "
                     "AND state <> 'done' ORDER BY line",
                     SQL_INT(id));
}

sqlite3_stmt *groups_list_slowest(database *db, int64_t id, int64_t most)
{
    if (db->format < 3)
        return sql_query(db, NO_GROUPS);
    return sql_query(db,
                     "SELECT line, name, state, seconds, error FROM internal_groups INDEXED BY "
                     "internal_groups_left"
                     " CROSS JOIN job_groups USING (job_id, line) WHERE job_id = ? AND " IS_LEFT
                     " AND state = 'unfinished' ORDER BY seconds DESC LIMIT ?",
                     SQL_INT(id), SQL_INT(most));
}

#include "schema/job/steering.h"

#include "schema/job/groups.h"

int64_t job_find_twin(bool *has_started, database *db, const job *j, job_reuse reuse)
{
    int64_t id = 0;
    sqlite3_stmt *ids = sql_query(
        db,
        "SELECT id FROM jobs WHERE state <> 'cancelled' AND (? OR state <> 'done') AND kind = ?"
        " AND (? OR state <> 'failed') ORDER BY state = 'done' DESC, progress DESC, id",
        SQL_INT(reuse == REUSE_ANY), sql_text(census_kinds[j->spec.kind].name),
        SQL_INT(j->spec.has_groups));
    while (reuse != REUSE_NONE && !id && sql_next(db, ids)) {
        job other;
        if (job_read(&other, db, sqlite3_column_int64(ids, 0)) && !other.merged_from &&
            job_equal(j, &other) &&
            (other.state != JOB_FAILED || groups_count(db, &other).in[GROUP_FAILED])) {
            id = other.id;
            *has_started = other.has_started;
        }
        job_clear(&other);
    }
    sqlite3_reset(ids);
    return id;
}

void job_resume_twin(database *db, int64_t id, const job *j, bool takes_priority)
{
    sql_run(db,
            "UPDATE jobs SET state = iif(state IN ('paused', 'failed'), 'queued', state), force = "
            "force OR ?,"
            " name = coalesce(?, name), priority = coalesce(?, priority) WHERE id = ?",
            SQL_INT(j->force), sql_text(j->name), takes_priority ? SQL_INT(j->priority) : SQL_NULL,
            SQL_INT(id));
    job_set_group_seconds(db, id, j->group_seconds);
}

void job_set_state(database *db, int64_t id, job_state state)
{
    sql_run(db, "UPDATE jobs SET state = ? WHERE id = ?", sql_text(job_states[state]), SQL_INT(id));
}

void job_set_priority(database *db, int64_t id, int64_t priority)
{
    sql_run(db, "UPDATE jobs SET priority = ? WHERE id = ?", SQL_INT(priority), SQL_INT(id));
}

void job_set_group_seconds(database *db, int64_t id, double seconds)
{
    sql_run(db, "UPDATE jobs SET group_seconds = nullif(?, 0) WHERE id = ? AND state <> 'done'",
            SQL_REAL(seconds), SQL_INT(id));
}

void job_mark_running(database *db, int64_t id, bool is_new_run)
{
    sql_run(db, "UPDATE jobs SET state = 'running', error = NULL, finished_at = NULL WHERE id = ?",
            SQL_INT(id));
    if (!is_new_run)
        return;
    sql_run(db, "UPDATE internal_runs SET checksum = NULL WHERE job_id = ?", SQL_INT(id));
    sql_run(db,
            "UPDATE jobs SET version = coalesce(version || ', ', '') || ?1 WHERE id = ?2"
            " AND NOT instr(', ' || coalesce(version, '') || ',', ', ' || ?1 || ',')",
            sql_text(STALLINGS_VERSION), SQL_INT(id));
}

/* The first condition lets SQLite use its index of unfinished jobs. */
void jobs_requeue(database *db)
{
    sql_run(db, "INSERT OR IGNORE INTO internal_steering VALUES (0)");
    sql_run(db, "UPDATE jobs SET state = 'queued' WHERE state IN ('queued', 'running') AND state = "
                "'running'");
    sql_run(db, "DELETE FROM internal_steering WHERE job_id = 0");
}

sqlite3_stmt *jobs_list(database *db, int64_t most)
{
    return sql_query(db,
                     "SELECT id FROM (SELECT id FROM jobs ORDER BY state = 'running' DESC,"
                     " state IN ('done', 'cancelled'), id DESC LIMIT ?) ORDER BY id",
                     SQL_INT(most));
}

sqlite3_stmt *jobs_by_state(database *db)
{
    return sql_query(db, "SELECT state, count(*) FROM jobs GROUP BY state ORDER BY 2 DESC");
}

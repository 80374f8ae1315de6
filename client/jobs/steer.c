/* pause, resume, cancel and priority. Each is one UPDATE, which a daemon notices by itself. */
#include "client/common/families.h"
#include "client/common/named_job.h"
#include "schema/database/lock.h"

#include <inttypes.h>

/* Reads the job again under the lock, since it may have ended since it was found. */
static int change(database *db, job *j, job_state state, const int64_t *priority)
{
    int64_t id = j->id;
    sql_begin(db);
    job_clear(j);
    job_read(j, db, id);
    const char *obstacle = NULL;
    if (j->state == JOB_DONE || (j->state == JOB_CANCELLED && state != JOB_CANCELLED) ||
        (j->state == JOB_FAILED && state == JOB_PAUSED))
        obstacle = job_states[j->state];
    else if (priority)
        sql_run(db, "UPDATE jobs SET priority = ? WHERE id = ?", SQL_INT(*priority), SQL_INT(id));
    else if (j->merged_from && state == JOB_QUEUED)
        obstacle = "waiting for `stallings merge` to bring its shards";
    else if (!(j->state == JOB_RUNNING && state == JOB_QUEUED))
        sql_run(db, "UPDATE jobs SET state = ? WHERE id = ?", sql_text(job_states[state]),
                SQL_INT(id));
    if (sql_commit(db) && obstacle)
        return complain(EXIT_USAGE, "job %" PRId64 " is %s, so nothing was changed", id, obstacle);
    if (!db->failed && !priority && state == JOB_QUEUED && !lock_holder(db))
        complain(EXIT_OK, "job %" PRId64 " is queued; `stallingsd --db %s` computes it", id,
                 db->path);
    return database_conclude(db);
}

static int steer(const arguments *args, job_state state, const int64_t *priority)
{
    database db;
    job j;
    int status = job_open(&db, &j, args, DATABASE_WRITE);
    if (status == EXIT_OK)
        status = change(&db, &j, state, priority);
    job_clear(&j);
    database_close(&db);
    return status;
}

static int pause_job(const arguments *args)
{
    return steer(args, JOB_PAUSED, NULL);
}

static int resume_job(const arguments *args)
{
    return steer(args, JOB_QUEUED, NULL);
}

static int cancel_job(const arguments *args)
{
    return steer(args, JOB_CANCELLED, NULL);
}

static int set_priority(const arguments *args)
{
    int64_t priority = 0;
    stallings_error error;
    if (!parse_integer(&priority, args->operands[1], "a priority", INT64_MIN, INT64_MAX, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    return steer(args, JOB_QUEUED, &priority);
}

#define ON_ONE_JOB(verb)                                                                           \
    .name = "stallings " verb, .operands = "ID", .min_operands = 1, .max_operands = 1,             \
    .example = "stallings " verb " 1", .groups = {database_option}

const command steer_commands[] = {
    {{ON_ONE_JOB("pause"), .summary = "Stop work on a job, keeping what it has done"}, pause_job},
    {{ON_ONE_JOB("resume"), .summary = "Queue a paused or failed job again"}, resume_job},
    {{ON_ONE_JOB("cancel"), .summary = "End a job for good; the subgroups it stored stay"},
     cancel_job},
    {{.name = "stallings priority",
      .operands = "ID P",
      .min_operands = 2,
      .max_operands = 2,
      .summary = "Change a job's priority",
      .details = "The jobs of the highest priority share the workers, and all others wait.",
      .example = "stallings priority 1 10",
      .groups = {database_option}},
     set_priority},
    {.run = NULL}};

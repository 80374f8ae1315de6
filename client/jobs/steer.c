/* pause, resume, cancel and priority. Each is one UPDATE, which a daemon notices by itself. */
#include "client/common/families.h"
#include "client/jobs/request.h"
#include "schema/database/lock.h"
#include "schema/job/groups.h"

#include <inttypes.h>

/* What a command asks for. */
typedef struct {
    job_state state;
    const int64_t *priority; /* in place of the state */
    int64_t line;            /* of the group to pause in place of the job, or 0 */
    double group_seconds;    /* negative to leave it */
} order;

static bool obey(database *db, const job *j, const order *o, stallings_error *error)
{
    const char *obstacle = NULL;
    if (j->state == JOB_DONE || (j->state == JOB_CANCELLED && o->state != JOB_CANCELLED) ||
        (j->state == JOB_FAILED && o->state == JOB_PAUSED && !o->line))
        obstacle = job_states[j->state];
    else if (j->merged_from && !o->priority && (o->state == JOB_QUEUED || o->line))
        obstacle = "waiting for `stallings merge` to bring its shards";
    if (obstacle)
        return error_false(error, "job %" PRId64 " is %s", j->id, obstacle);
    if ((o->line || o->group_seconds >= 0) && (db->format < 3 || !census_takes_groups(&j->spec)))
        return error_false(
            error, "%s",
            db->format < 3
                ? "groups are steered only in the latest format, to which `stallings init` upgrades"
                : "the job has no groups");
    if (o->line)
        return groups_pause(db, j->id, o->line, error);
    if (o->group_seconds >= 0)
        job_set_group_seconds(db, j->id, o->group_seconds);
    if (o->priority)
        job_set_priority(db, j->id, *o->priority);
    else
        job_set_state(db, j->id, o->state);
    return true;
}

/* Reads the job again under the lock, since it may have ended since it was found. */
static int change(database *db, job *j, const order *o)
{
    int64_t id = j->id;
    stallings_error error;
    sql_begin(db);
    job_clear(j);
    job_read(j, db, id);
    bool is_changed = obey(db, j, o, &error);
    if (sql_commit(db) && !is_changed)
        return complain(EXIT_USAGE, "%s, so nothing was changed", error.message);
    if (!db->failed && !o->priority && o->state == JOB_QUEUED && !lock_holder(db))
        complain(EXIT_OK, "job %" PRId64 " is queued; `stallingsd --db %s` computes it", id,
                 db->path);
    return database_conclude(db);
}

static int steer(const arguments *args, job_state state, const int64_t *priority)
{
    order o = {state, priority, .group_seconds = -1};
    stallings_error error;
    if (!options_integer(&o.line, args, "line", 1, CENSUS_MAX_LINE, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    int status = request_read_budget(&o.group_seconds, args);
    if (status != EXIT_OK)
        return status;
    database db;
    job j;
    status = job_open(&db, &j, args, DATABASE_WRITE);
    if (status == EXIT_OK)
        status = change(&db, &j, &o);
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

#define ON_ONE_JOB(verb, ...)                                                                      \
    .name = "stallings " verb, .operands = "ID", .min_operands = 1, .max_operands = 1,             \
    .example = "stallings " verb " 1", .groups = {__VA_ARGS__}

static const option pause_options[] = {{"line", "L", "pause only the group on this line"}, {0}};
static const option resume_options[] = {GROUP_SECONDS_OPTION, {0}};

const command steer_commands[] = {
    {{ON_ONE_JOB("pause", pause_options, database_option),
      .summary = "Stop work on a job or on one of its groups, keeping what is done"},
     pause_job},
    {{ON_ONE_JOB("resume", resume_options, database_option),
      .summary = "Queue a job again, with its paused and failed groups"},
     resume_job},
    {{ON_ONE_JOB("cancel", database_option),
      .summary = "End a job for good; the subgroups it stored stay"},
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

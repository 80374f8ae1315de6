#include "client/jobs/follow.h"

#include "client/common/named_job.h"
#include "client/jobs/group_lines.h"
#include "client/jobs/meter.h"
#include "schema/database/lock.h"
#include "schema/database/pace.h"
#include "schema/program/amount.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>

static volatile sig_atomic_t is_interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    is_interrupted = true;
}

/* Reads the job until it ends. Returns false, with the reason, if it must stop first. With
 * `e`, a daemon serves it meanwhile. */
static bool read_until_end(job *j, database *db, own_daemon *e, stallings_error *error)
{
    int64_t id = j->id;
    double start = clock_now();
    meter m = meter_start();
    bool ok = true;
    while (ok) {
        job_clear(j);
        if (!job_read(j, db, id))
            ok = error_false(error, "%s", db->failed ? db->error.message : "the job was deleted");
        else if (j->state > JOB_PAUSED || job_has_only_stopped_groups(j, db))
            break;
        else if (is_interrupted)
            ok = error_false(error, "interrupted");
        else if (!e || own_daemon_keep(e, db, error))
            meter_show(&m, db, j, e || lock_holder(db));
        else
            ok = false;
        clock_sleep(fmin(0.0005 + (clock_now() - start) / 100, 0.05));
    }
    meter_wipe(&m);
    return ok;
}

static int report_unfinished(const job *j, database *db, const char *why)
{
    /* Closing the last connection would copy the whole log. */
    if (database_log_bytes(db) > PACE_LARGE_LOG_BYTES)
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!j->is_sound)
        return complain(EXIT_FAILED, "%s", why);
    if (j->state == JOB_PAUSED && !j->merged_from)
        return complain(EXIT_FAILED,
                        "%s; job %" PRId64 " is paused until `stallings resume %" PRId64
                        " --db %s`",
                        why, j->id, j->id, db->path);
    if (lock_holder(db))
        return complain(EXIT_FAILED,
                        "%s; job %" PRId64 " stays with the daemon. `stallings wait %" PRId64
                        " --db %s` resumes watching it",
                        why, j->id, j->id, db->path);
    return complain(EXIT_FAILED,
                    "%s; job %" PRId64
                    " is unfinished, and what was computed is kept. To resume it, give the same "
                    "command again, or `stallingsd --db %s`",
                    why, j->id, db->path);
}

int follow_job(job *j, database *db, own_daemon *e)
{
    struct sigaction stop = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    /* Nobody reading the progress is no reason to stop, and certainly no success. */
    void (*on_closed_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    stallings_error error;
    bool has_ended = read_until_end(j, db, e, &error);
    if (e && !has_ended)
        own_daemon_stop(e);
    if (!has_ended)
        return report_unfinished(j, db, is_interrupted ? "interrupted" : error.message);
    if (j->state == JOB_CANCELLED)
        return complain(EXIT_FAILED, "job %" PRId64 " was cancelled", j->id);
    signal(SIGPIPE, on_closed_pipe);
    if (j->state == JOB_DONE)
        return complain(EXIT_OK, "job %" PRId64 " is done, %s after it started", j->id,
                        amount_of_seconds(j->seconds).text);
    complain(EXIT_FAILED, "job %" PRId64 " %s: %s", j->id,
             j->state == JOB_FAILED ? "failed" : "is paused",
             j->error ? j->error : "no reason is recorded");
    if (job_has_only_stopped_groups(j, db)) {
        groups_print_stopped(stderr, "  ", db, j);
        complain(EXIT_FAILED,
                 "what is done is kept; the same command, or `stallings resume %" PRId64
                 " --db %s`, goes on with the rest",
                 j->id, db->path);
    }
    return EXIT_FAILED;
}

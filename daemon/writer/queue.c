#include "daemon/writer/queue.h"

#include "schema/job/admit.h"
#include "schema/job/certify.h"
#include "schema/job/groups.h"
#include "schema/job/lines.h"
#include "schema/job/steering.h"
#include "schema/job/units.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"
#include "schema/wire/wire_spec.h"

#include <inttypes.h>
#include <math.h>

static void tell(writer *w, note_type type, int64_t run, buffer *body)
{
    if (!mailbox_post(w->outbox, type, run, body))
        sql_fail_because(w->db, "out of memory");
}

writer_run *queue_find_run(writer *w, int64_t number)
{
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++)
        if (run->number == number)
            return run;
    return NULL;
}

static void end_run(writer *w, writer_run *run)
{
    tell(w, NOTE_STOP, run->number, NULL);
    job_clear(&run->job);
    *run = (writer_run){0};
    w->queue_has_changed = true;
}

void queue_fail_run(writer *w, writer_run *run, const char *why)
{
    job_fail(w->db, run->job.id, why);
    if (!w->db->failed)
        log_line(LEVEL_INFO, "job %" PRId64 " failed: %s", run->job.id, why);
    end_run(w, run);
}

void queue_finish_run(writer *w, writer_run *run)
{
    stallings_error error;
    if (certify_and_finish(w->db, run->job.id, &error))
        log_line(LEVEL_INFO, "job %" PRId64 " is done", run->job.id);
    else if (!w->db->failed)
        log_line(LEVEL_INFO, "job %" PRId64 " failed: %s", run->job.id, error.message);
    end_run(w, run);
}

/* The plan of a job with lines is mere arithmetic, and needs the summary that lines_summarise
 * writes. */
static bool is_sized_ahead(const job *j)
{
    return j->is_sound && !j->has_started && !census_reads_lines(&j->spec);
}

static bool get_plan(census_plan *plan, database *db, job *j, const sized_job *sized,
                     stallings_error *error)
{
    if (!sized)
        return (j->has_list || lines_summarise(j, db, error)) &&
               census_make_plan(plan, &j->spec, error) == STALLINGS_OK;
    *plan = sized->plan;
    if (!sized->is_planned)
        *error = sized->fault;
    return sized->is_planned;
}

/* Makes a new job's first unit, which is all of it. `sized` is NULL if it has lines. */
static bool begin_job(database *db, job *j, const sized_job *sized, stallings_error *error)
{
    census_plan plan;
    if (!get_plan(&plan, db, j, sized, error) ||
        !admit_job(&plan, j, database_file(db), SPEC_COLUMNS, error))
        return false;
    units_begin(db, j, &plan);
    groups_begin(db, j);
    return true;
}

static void announce(writer *w, const writer_run *run)
{
    buffer body = {0};
    buffer spec = {0};
    spec_put(&spec, &run->job.spec);
    put_i64(&body, run->job.id);
    put_span(&body, span_of(&spec));
    put_double(&body, run->job.group_seconds);
    body.failed |= spec.failed;
    buffer_clear(&spec);
    if (!w->db->failed)
        tell(w, NOTE_START, run->number, &body);
    buffer_clear(&body);
}

void queue_hand_over(writer *w, writer_run *run)
{
    buffer units = {0};
    buffer body = {0};
    put_double(&body, units_put(&units, w->db, run->job.id,
                                run->job.spec.has_groups ? UNITS_AT_A_TIME : INT32_MAX));
    buffer_add(&body, units.data, units.size);
    body.failed |= units.failed;
    if (body.failed || (units.size && !w->db->failed)) {
        tell(w, NOTE_UNITS, run->number, &body);
    } else if (units_are_left(w->db, run->job.id)) {
        progress_update(&run->progress, w->db, &run->job);
        groups_stop_job(w->db, &run->job);
        certify_seal(w->db, &run->job);
        log_line(LEVEL_INFO, "job %" PRId64 " has only paused and failed groups left", run->job.id);
        end_run(w, run);
    } else {
        queue_finish_run(w, run);
    }
    buffer_clear(&units);
    buffer_clear(&body);
}

void queue_hold_group(writer *w, const writer_run *run, int64_t line)
{
    buffer body = {0};
    put_i64(&body, line);
    tell(w, NOTE_HOLD, run->number, &body);
}

/* False if the job must wait to be sized: it came or was edited after the sizing, or its turn did
 * not come. */
static bool start_run(writer *w, int64_t id, const sizing *plans)
{
    writer_run *run = queue_find_run(w, 0);
    job *j = &run->job;
    job_read(j, w->db, id);
    if (j->has_started && units_are_obsolete(w->db, j)) {
        log_line(LEVEL_WARNING,
                 "job %" PRId64
                 " was begun by a search that this release has replaced, so it begins again",
                 id);
        units_forget(w->db, id);
        job_clear(j);
        return false;
    }
    const sized_job *sized = NULL;
    if (is_sized_ahead(j) && !(sized = sizing_find(plans, &j->spec))) {
        job_clear(j);
        return false;
    }
    job_mark_running(w->db, id, true);
    run->number = ++w->runs_started;
    if (!j->is_sound || (!j->has_started && !begin_job(w->db, j, sized, &j->fault))) {
        queue_fail_run(w, run, j->fault.message);
        return true;
    }
    buffer described = {0};
    spec_describe(&described, &j->spec);
    log_line(LEVEL_INFO, "job %" PRId64 " %s: %s", id, j->has_started ? "resumes" : "starts",
             buffer_text(&described));
    buffer_clear(&described);
    groups_were_steered(w->db, id);
    if (j->spec.has_groups)
        groups_isolate_paused(w->db, j);
    progress_start(&run->progress, w->db, j);
    announce(w, run);
    queue_hand_over(w, run);
    return true;
}

typedef struct {
    int64_t id;
    bool has_started, has_run;
} candidate;

static size_t list_candidates(candidate *list, database *db)
{
    size_t count = 0;
    sqlite3_stmt *jobs = sql_query(
        db,
        "SELECT id FROM jobs "
        "WHERE state IN ('queued', 'running') AND coalesce(priority, 0) ="
        " (SELECT max(coalesce(priority, 0)) FROM jobs WHERE state IN ('queued', 'running')) "
        "ORDER BY id LIMIT ?",
        SQL_INT(MAX_RUNS));
    while (sql_next(db, jobs))
        list[count++] = (candidate){sqlite3_column_int64(jobs, 0),
                                    units_have_started(db, sqlite3_column_int64(jobs, 0)), false};
    return count;
}

void queue_size_new_jobs(sizing *plans, database *db, double deadline)
{
    candidate wanted[MAX_RUNS];
    size_t count = list_candidates(wanted, db);
    for (size_t i = 0; i < count && (plans->count == 0 || clock_now() < deadline); i++) {
        job j = {0};
        if (!wanted[i].has_started && job_read(&j, db, wanted[i].id) && is_sized_ahead(&j) &&
            !sizing_add(plans, &j.spec))
            sql_fail_because(db, "out of memory");
        job_clear(&j);
    }
}

void queue_review(writer *w, const sizing *plans, double deadline)
{
    candidate wanted[MAX_RUNS];
    size_t count = list_candidates(wanted, w->db);
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++) {
        size_t i = 0;
        /* A job that has not started is a new one, even if it has taken a deleted one's id. */
        while (i < count && !(run->number && wanted[i].id == run->job.id && wanted[i].has_started))
            i++;
        if (i < count && !groups_were_steered(w->db, run->job.id))
            wanted[i].has_run = true;
        else if (run->number)
            end_run(w, run);
    }
    w->queue_has_changed = false;
    jobs_requeue(w->db);
    bool has_started_one = false;
    for (size_t i = 0; i < count && !w->db->failed; i++) {
        bool is_late = has_started_one && clock_now() >= deadline;
        if (wanted[i].has_run)
            job_mark_running(w->db, wanted[i].id, false);
        else if (!is_late && start_run(w, wanted[i].id, plans))
            has_started_one = true;
        else
            w->queue_has_changed = true;
    }
    if (count == 0)
        tell(w, NOTE_IDLE, 0, NULL);
}

void queue_release_all(writer *w)
{
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++)
        if (run->number)
            end_run(w, run);
    jobs_requeue(w->db);
}

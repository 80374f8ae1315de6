#include "daemon/writer/writer.h"

#include "daemon/writer/queue.h"
#include "daemon/writer/results.h"
#include "schema/database/workers.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"

static const double seconds_between_looks = 0.05;
static const double longest_step_seconds = 300;

/* A larger log is left for the next start to copy, so that stopping is quick. */
enum { MAX_FRAMES_AT_CLOSE = 12000, ATTEMPTS_BEFORE_WARNING = 10000 };

/* Someone else's transaction is no reason to give up a night's work. */
static int wait_for_others(void *context, int attempts)
{
    writer *w = context;
    if (attempts == ATTEMPTS_BEFORE_WARNING)
        log_line(LEVEL_WARNING, "another program is keeping %s locked; waiting for it to commit",
                 w->db->path);
    w->last_active = clock_now();
    clock_sleep(0.001);
    return true;
}

static void notice_others(writer *w)
{
    int64_t version = sql_integer(w->db, "PRAGMA data_version");
    w->queue_has_changed |= version != w->data_version;
    w->data_version = version;
}

static void list_workers(database *db, span list)
{
    workers_forget_all(db);
    for (reader in = {list}; in.rest.size;) {
        listed_worker worker = {.host = get_span(&in)};
        worker.pid = get_i64(&in);
        worker.is_remote = get_i64(&in);
        worker.job_id = get_i64(&in);
        worker.trouble = get_span(&in);
        worker.doing = get_span(&in);
        workers_add(db, worker);
    }
}

static void take_failure(writer *w, writer_run *run, reader in)
{
    int64_t line = get_i64(&in);
    if (line)
        results_fail_group(w, run, line, in.rest.data);
    else
        queue_fail_run(w, run, in.rest.data);
}

static void obey(writer *w, const note *n)
{
    writer_run *run = queue_find_run(w, n->run);
    if (n->type == NOTE_WORKERS)
        list_workers(w->db, span_of(&n->body));
    else if (run && n->type == NOTE_RESULT)
        results_record(w, run, span_of(&n->body));
    else if (run && n->type == NOTE_DRAINED)
        queue_hand_over(w, run);
    else if (run)
        take_failure(w, run, (reader){span_of(&n->body)});
}

static void transact(writer *w)
{
    sizing plans = {0};
    if (w->queue_has_changed)
        queue_size_new_jobs(&plans, w->db, clock_now() + PACE_TRANSACTION_SECONDS);
    pace_begin(&w->pace);
    double deadline = clock_now() + PACE_TRANSACTION_SECONDS;
    /* Under the lock, so that no result is stored for a job that has just been paused. */
    notice_others(w);
    if (w->queue_has_changed)
        queue_review(w, &plans, deadline);
    sizing_clear(&plans);
    for (note *n; !w->db->failed && (n = mailbox_take(w->inbox));) {
        mailbox_ring(w->outbox);
        obey(w, n);
        note_free(n);
        if (clock_now() >= deadline || mailbox_is_closed(w->inbox))
            break;
    }
    results_settle(w);
    if (pace_commit(&w->pace) && !mailbox_is_closed(w->inbox))
        pace_rest(&w->pace);
    flusher_observe(&w->flusher, w->db);
}

static void wind_up(writer *w)
{
    sql_begin(w->db);
    queue_release_all(w);
    list_workers(w->db, (span){0});
    sql_commit(w->db);
    if (w->pace.frames - w->pace.copied > MAX_FRAMES_AT_CLOSE)
        sqlite3_db_config(w->db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    else
        pace_checkpoint(&w->pace);
    database_close(w->db);
    flusher_stop(&w->flusher);
    store_free(w->store);
}

static void *write_on(void *context)
{
    writer *w = context;
    notice_others(w); /* which makes the log, if there is none */
    flusher_start(&w->flusher, w->db);
    while (!w->db->failed && !mailbox_is_closed(w->inbox)) {
        w->last_active = clock_now();
        notice_others(w);
        if (w->queue_has_changed || mailbox_bytes(w->inbox) > 0)
            transact(w);
        else
            mailbox_wait(w->inbox, seconds_between_looks);
    }
    mailbox_close(w->outbox);
    wind_up(w);
    return NULL;
}

bool writer_start(writer *w, stallings_error *error)
{
    pace_init(&w->pace, w->db, true);
    sql_wait_with(w->db, wait_for_others, w);
    w->store = store_new(w->db);
    w->queue_has_changed = true;
    w->last_active = clock_now();
    int fault = pthread_create(&w->thread, NULL, write_on, w);
    return fault == 0 || error_false(error, "cannot start a thread: %s", strerror(fault));
}

bool writer_stop(writer *w, double seconds)
{
    mailbox_close(w->inbox);
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    long nanoseconds = limit.tv_nsec + (long)(1e9 * seconds);
    limit = (struct timespec){limit.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    return pthread_timedjoin_np(w->thread, NULL, &limit) == 0;
}

bool writer_is_alive(const writer *w)
{
    return clock_now() - w->last_active < longest_step_seconds;
}

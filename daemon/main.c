/* stallingsd: serves one database. It sets up, runs the scheduler and the writer, and winds down.
 */
#include "daemon/network/descriptors.h"
#include "daemon/scheduler/scheduler.h"
#include "schema/database/lock.h"
#include "schema/program/log.h"

#include <malloc.h>
#include <sys/signalfd.h>

static const double default_lease_seconds = 30;
static const double seconds_to_stop = 1.5;

static const option options[] = {
    {"workers", "N", "local worker processes (default: one for each CPU; 0 for remote ones only)"},
    {"lease", "SECONDS", "how long a worker may hold a unit before it runs again (default: 30)"},
    {"exit-when-idle", NULL, "exit once no job is queued or running"},
    {"listen", "tcp://HOST:PORT", "take remote workers here; needs --key and --authorized"},
    {"key", "FILE", "this daemon's key, from `stallings keygen`"},
    {"authorized", "DIR", "the folder of the public keys of the workers to let in"},
    {"quiet", NULL, "log only warnings and errors"},
    {0}};

static const usage daemon_usage = {
    .name = "stallingsd",
    .operands = "",
    .summary = "Run the jobs queued in a census database",
    .details = "It makes the database if there is none. Stop it in any way at any time: started\n"
               "again, it resumes where it was.",
    .example = "stallingsd --db census.db --workers 8",
    .groups = {database_option, options}};

typedef struct {
    listen_settings listening;
    long reserved_descriptors;
    database db, lists;
    daemon_lock lock;
    mailbox to_writer, to_scheduler;
    socket_set socket_set;
    pool pool;
    writer writer;
    scheduler scheduler;
} service;

static bool read_lease(double *seconds, const char *text, stallings_error *error)
{
    char *end = NULL;
    *seconds = text ? strtod(text, &end) : default_lease_seconds;
    return !text || (!*end && *seconds >= 0.01 && *seconds <= 1e6) ||
           error_false(error, "--lease takes a number of seconds from 0.01 to 1000000, not '%s'",
                       text);
}

static bool configure(service *d, const arguments *args, stallings_error *error)
{
    int64_t workers = pool_default_size();
    bool ok = options_integer(&workers, args, "workers", 0, MAX_LOCAL_WORKERS, error) &&
              read_lease(&d->scheduler.lease_seconds, options_text(args, "lease"), error) &&
              listen_configure(&d->listening, args, error);
    d->pool.size = (int)workers;
    d->scheduler.exit_when_idle = options_flag(args, "exit-when-idle");
    return ok && descriptors_reserve(&d->reserved_descriptors, &d->pool.size, error);
}

static void prepare_process(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is an error to report */
    signal(SIGCHLD, SIG_DFL);
    /* Batches of rows come and go by the thousand: fresh pages for each would cost more than
     * checking them does. */
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0); /* which takes a lock for each allocation */
}

/* Before any thread starts, so that all inherit the mask. */
static int take_signals(void)
{
    sigset_t taken;
    sigemptyset(&taken);
    sigaddset(&taken, SIGTERM);
    sigaddset(&taken, SIGINT);
    sigaddset(&taken, SIGCHLD);
    sigprocmask(SIG_BLOCK, &taken, NULL);
    return signalfd(-1, &taken, SFD_CLOEXEC | SFD_NONBLOCK);
}

static bool wire_up(service *d, stallings_error *error)
{
    scheduler *s = &d->scheduler;
    s->signals = take_signals();
    if (s->signals < 0 || !mailbox_init(&d->to_writer) || !mailbox_init(&d->to_scheduler))
        return error_false(error, "cannot start: %s", strerror(errno));
    d->writer = (writer){.db = &d->db, .inbox = &d->to_writer, .outbox = &d->to_scheduler};
    s->socket_set = &d->socket_set;
    s->pool = &d->pool;
    s->writer = &d->writer;
    s->lists = &d->lists;
    d->pool.endpoint = d->socket_set.inner_endpoints[SIDE_LOCAL];
    if (!database_open(&d->lists, d->db.path, DATABASE_READ))
        return error_false(error, "%s", d->lists.error.message);
    return sockets_open(&d->socket_set, database_file(&d->db), &d->listening,
                        d->reserved_descriptors, error) &&
           writer_start(&d->writer, error);
}

static int serve(service *d)
{
    const scheduler *s = &d->scheduler;
    const char *path = d->db.path;
    log_line(LEVEL_INFO, "serving %s with %d local workers on ipc://%s", path, d->pool.size,
             d->socket_set.place.name.sun_path);
    scheduler_run(&d->scheduler);
    /* The writer's connection is to close last, and it winds up while the workers are ended. */
    database_close(&d->lists);
    mailbox_close(&d->to_writer);
    pool_end(&d->pool);
    sockets_close(&d->socket_set);
    bool has_stopped = writer_stop(&d->writer, s->signal_number ? seconds_to_stop : 3600);
    const char *failure = s->has_failed ? s->error.message : NULL;
    if (has_stopped && d->db.failed)
        failure = d->db.error.message;
    if (failure)
        log_line(LEVEL_ERROR,
                 "%s. What was stored is safe: once that is mended, `stallingsd --db %s` resumes",
                 failure, path);
    else if (s->signal_number)
        log_line(LEVEL_INFO,
                 "stopped after %" PRId64 " units; `stallingsd --db %s` resumes any unfinished job",
                 s->units_done, path);
    int status = failure ? EXIT_FAILED : EXIT_OK;
    if (!has_stopped)
        _exit(status); /* with the lock held for as long as the writer lives */
    mailbox_clear(&d->to_writer);
    mailbox_clear(&d->to_scheduler);
    return status;
}

static int open_and_serve(service *d, const arguments *args)
{
    stallings_error error;
    int status = EXIT_FAILED;
    if (!configure(d, args, &error)) {
        status = EXIT_USAGE;
    } else if (!database_open(&d->db, database_path(args), DATABASE_CREATE)) {
        status = database_exit_status(&d->db);
        error = d->db.error;
    } else if (lock_take(&d->lock, &d->db, &error) && wire_up(d, &error)) {
        return serve(d);
    }
    log_line(LEVEL_ERROR, "%s", error.message);
    sockets_close(&d->socket_set);
    database_close(&d->lists);
    database_close(&d->db);
    return status;
}

int main(int argc, char **argv)
{
    static service d = {.lock.descriptor = -1};
    arguments args;
    int status = options_parse(&args, &daemon_usage, argc - 1, argv + 1);
    if (status != OPTIONS_GO_ON)
        return status;
    log_open(daemon_usage.name, options_flag(&args, "quiet"));
    prepare_process();
    status = open_and_serve(&d, &args);
    lock_release(&d.lock);
    return status;
}

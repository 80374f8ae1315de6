#include "daemon/scheduler/pool.h"

#include "core/base/machine.h"
#include "schema/program/clock.h"
#include "schema/program/programs.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static const double seconds_to_report = 30;
static const double seconds_between_starts = 0.1;
enum { HOPELESS_STARTS = 20, WORKER_NICENESS = 10 };

int pool_default_size(void)
{
    long cpus = machine_cpus();
    return cpus < MAX_LOCAL_WORKERS ? (int)cpus : MAX_LOCAL_WORKERS;
}

static void start_child(pool *p, child *c)
{
    stallings_error error;
    pid_t pid = program_start((const char *[]){"stallings-worker", "--connect", p->endpoint, NULL},
                              SIGKILL, &error);
    *c = (child){.pid = pid > 0 ? pid : 0, .started = clock_now()};
    /* The writer is the bottleneck when storing, and should never wait for a core. */
    if (pid > 0)
        setpriority(PRIO_PROCESS, (id_t)pid, getpriority(PRIO_PROCESS, 0) + WORKER_NICENESS);
    if (pid < 0) {
        p->false_starts++;
        snprintf(p->last_end, sizeof p->last_end, "%.190s", error.message);
    }
}

bool pool_tend(pool *p, stallings_error *error)
{
    double now = clock_now();
    bool any_works = false;
    for (child *c = p->children; c < p->children + p->size; c++) {
        if (!c->pid && now - c->started >= seconds_between_starts)
            start_child(p, c);
        else if (c->pid && !c->has_reported && now - c->started > seconds_to_report)
            kill(c->pid, SIGKILL);
        any_works |= c->has_reported;
    }
    return any_works || p->false_starts < HOPELESS_STARTS ||
           error_false(error, "the workers do not start: %s", p->last_end);
}

static child *find_child(pool *p, pid_t pid)
{
    for (child *c = p->children; pid > 0 && c < p->children + p->size; c++)
        if (c->pid == pid)
            return c;
    return NULL;
}

bool pool_recognise(pool *p, pid_t pid)
{
    child *c = find_child(p, pid);
    if (c) {
        c->has_reported = true;
        p->false_starts = 0;
    }
    return c != NULL;
}

pid_t pool_reap(pool *p, int *status)
{
    pid_t pid = 0;
    child *c = NULL;
    /* A wrapper script or a container may have left the daemon other children. */
    while (!c && (pid = waitpid(-1, status, WNOHANG)) > 0)
        c = find_child(p, pid);
    if (!c)
        return 0;
    if (!c->has_reported && !program_was_stopped(*status)) {
        char end[120];
        program_describe_end(end, sizeof end, *status);
        snprintf(p->last_end, sizeof p->last_end, "stallings-worker %s", end);
        p->false_starts++;
    }
    *c = (child){.started = c->started};
    return pid;
}

void pool_end(pool *p)
{
    for (child *c = p->children; c < p->children + p->size; c++)
        if (c->pid)
            kill(c->pid, SIGKILL);
    for (child *c = p->children; c < p->children + p->size; c++)
        if (c->pid)
            waitpid(c->pid, NULL, 0);
    p->size = 0;
}

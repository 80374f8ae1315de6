#include "client/jobs/own_daemon.h"

#include "schema/database/lock.h"
#include "schema/program/programs.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

enum { MAX_RESTARTS = 1000, RESTARTS_PER_CRASH = 400 };

/* A daemon that was killed is replaced, and one that crashes gets a few more tries. One that exited
 * has said why, unless it merely found another in its place. */
static bool may_go_on(own_daemon *e, int status, const database *db, stallings_error *error)
{
    char end[120];
    program_describe_end(end, sizeof end, status);
    e->restarts += program_was_stopped(status) ? 1 : RESTARTS_PER_CRASH;
    if (lock_holder(db) || (WIFSIGNALED(status) && e->restarts <= MAX_RESTARTS))
        return true;
    return error_false(error, "the daemon %s", status == 0 ? "was stopped" : end);
}

bool own_daemon_keep(own_daemon *e, const database *db, stallings_error *error)
{
    int status = 0;
    if (e->pid && waitpid(e->pid, &status, WNOHANG) != 0) {
        e->pid = 0;
        if (!may_go_on(e, status, db, error))
            return false;
    }
    if (e->pid || lock_holder(db))
        return true;
    char naming[sizeof "--db=" + PATH_MAX];
    snprintf(naming, sizeof naming, "--db=%s", db->path);
    const char *argv[] = {"stallingsd", "--quiet", naming, e->workers ? "--workers" : NULL,
                          e->workers,   NULL};
    signal(SIGCHLD, SIG_DFL);
    pid_t pid = program_start(argv, SIGTERM, error);
    e->pid = pid > 0 ? pid : 0;
    return pid > 0;
}

void own_daemon_stop(own_daemon *e)
{
    if (!e->pid)
        return;
    kill(e->pid, SIGTERM);
    kill(e->pid, SIGCONT);
    waitpid(e->pid, NULL, 0);
    e->pid = 0;
}

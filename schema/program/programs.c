#include "schema/program/programs.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_CANNOT_RUN = 127 };

pid_t program_start(const char *const *argv, int death_signal, stallings_error *error)
{
    char own[PATH_MAX] = "";
    char path[2 * PATH_MAX];
    if (readlink("/proc/self/exe", own, sizeof own - 1) < 0)
        return error_set(error, -1, "cannot find this program's folder: %s", strerror(errno));
    snprintf(path, sizeof path, "%.*s/%s", (int)(strrchr(own, '/') - own), own, argv[0]);
    if (access(path, X_OK) != 0)
        return error_set(error, -1, "cannot run %s: %s", path, strerror(errno));
    pid_t parent = getpid();
    pid_t child = fork();
    if (child < 0)
        return error_set(error, -1, "cannot start %s: %s", argv[0], strerror(errno));
    if (child > 0)
        return child;
    /* Until the exec, the parent's handlers would swallow the death signal. */
    signal(SIGTERM, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (prctl(PR_SET_PDEATHSIG, death_signal) == 0 && getppid() == parent)
        execv(path, (char *const *)argv);
    _exit(EXIT_CANNOT_RUN);
}

void program_describe_end(char *out, size_t size, int status)
{
    if (WIFSIGNALED(status))
        snprintf(out, size, "was killed by signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    else
        snprintf(out, size, "exited with status %d", WEXITSTATUS(status));
}

bool program_was_stopped(int status)
{
    if (!WIFSIGNALED(status))
        return WEXITSTATUS(status) == 0;
    int cause = WTERMSIG(status);
    return cause == SIGKILL || cause == SIGTERM || cause == SIGINT || cause == SIGHUP;
}

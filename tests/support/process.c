#include "tests/support/process.h"

#include "core/base/buffer.h"

#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* These bound a hang; they are no measure of speed. */
enum { MAX_RUNNING = 512, PROCESS_SECONDS = 1200, CONDITION_SECONDS = 90 };

static pid_t running[MAX_RUNNING];

#define FORMAT_COMMAND(name, format)                                                               \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    const char *(name) = format_command(format, values);                                           \
    va_end(values)

PRINTF_LIKE(1, 0) static const char *format_command(const char *format, va_list values)
{
    char *made = NULL;
    REQUIRE(vasprintf(&made, format, values) >= 0);
    const char *kept = text("%s", made);
    free(made);
    return kept;
}

static pid_t *slot_of(pid_t pid)
{
    pid_t *slot = running;
    while (slot < running + MAX_RUNNING && *slot != pid)
        slot++;
    REQUIRE(slot < running + MAX_RUNNING);
    return slot;
}

pid_t process_start(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const char *words[] = {"bash", "-o", "pipefail", "-c", text("exec </dev/null; %s", command), 0};
    pid_t *slot = slot_of(0);
    REQUIRE(posix_spawnp(slot, "bash", NULL, &attributes, (char **)words, environ) == 0);
    posix_spawnattr_destroy(&attributes);
    return *slot;
}

pid_t process_fork(void)
{
    pid_t *slot = slot_of(0);
    pid_t pid = fork();
    REQUIRE(pid >= 0);
    setpgid(pid, 0);
    if (pid == 0)
        memset(running, 0, sizeof running);
    *slot = pid;
    return pid;
}

int process_wait(pid_t pid)
{
    int status = 0;
    time_t deadline = time(NULL) + PROCESS_SECONDS;
    for (useconds_t pause = 500; waitpid(pid, &status, WNOHANG) == 0;
         pause += pause < 20000 ? pause / 16 : 0) {
        REQUIRE(time(NULL) < deadline);
        usleep(pause);
    }
    *slot_of(pid) = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void process_end_all(void)
{
    for (pid_t *slot = running; slot < running + MAX_RUNNING; slot++) {
        if (*slot) {
            kill(-*slot, SIGKILL);
            waitpid(*slot, NULL, 0);
            *slot = 0;
        }
    }
}

static void end_all_and_die(int signal_number)
{
    process_end_all();
    raise(signal_number);
}

void process_end_all_if_interrupted(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    struct sigaction action = {.sa_handler = end_all_and_die, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &action, NULL);
}

outcome shell(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    int status = process_wait(process_start("exec >.stdout 2>.stderr; %s", command));
    return (outcome){status, file_read(".stdout"), file_read(".stderr")};
}

const char *output(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    outcome o = shell("%s", command);
    test_check(o.status == 0, text("%.500s: exit status %d: %.2000s", command, o.status, o.err),
               __FILE__, __LINE__);
    return o.out;
}

void wait_until(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    time_t deadline = time(NULL) + CONDITION_SECONDS;
    for (useconds_t pause = 10000; shell("%s", command).status != 0;
         pause += pause < 200000 ? pause / 4 : 0) {
        if (time(NULL) > deadline)
            test_abort(text("never succeeded: %s", command), __FILE__, __LINE__);
        usleep(pause);
    }
}

static const char *keep(buffer *b)
{
    const char *kept = text("%s", buffer_text(b));
    buffer_clear(b);
    return kept;
}

const char *quoted(const char *word)
{
    buffer b = {0};
    buffer_add_text(&b, "'");
    for (; *word; word++)
        buffer_add(&b, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    buffer_add_text(&b, "'");
    return keep(&b);
}

const char *file_read(const char *path)
{
    buffer b = {0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return "";
    char chunk[4096];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;)
        buffer_add(&b, chunk, size);
    fclose(file);
    if (b.size && b.data[b.size - 1] == '\n')
        b.size--;
    return keep(&b);
}

void file_write(const char *path, const char *contents)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    fputs(contents, file);
    REQUIRE(fclose(file) == 0);
}

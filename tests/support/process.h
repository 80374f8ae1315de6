/* Real processes, started through bash (with pipefail) in the test's folder. Each leads a process
 * group of its own, which is killed when the test ends. Strings live until then. */
#ifndef TESTS_SUPPORT_PROCESS_H
#define TESTS_SUPPORT_PROCESS_H

#include "tests/support/test.h"

#include <sys/types.h>

typedef struct {
    int status;            /* the exit status, or 128 + the signal */
    const char *out, *err; /* without the last line end */
} outcome;

/* Runs a command line to its end. */
outcome shell(const char *format, ...) PRINTF_LIKE(1, 2);

/* Runs a command line, checks that it succeeds and returns its stdout. */
const char *output(const char *format, ...) PRINTF_LIKE(1, 2);

/* Starts a command line. Begin it with `exec` for the pid to be the program's. */
pid_t process_start(const char *format, ...) PRINTF_LIKE(1, 2);

/* Forks a process that counts as started. It must end by _exit, and check nothing. */
pid_t process_fork(void);

/* Waits for a started process and returns its status. A process that hangs fails the test. */
int process_wait(pid_t pid);

void process_end_all(void);

/* Ctrl-C does not reach their process groups, and some would fill the disk. */
void process_end_all_if_interrupted(void);

/* Runs a command line again and again until it succeeds. The test ends if it never does. */
void wait_until(const char *format, ...) PRINTF_LIKE(1, 2);

/* The text as one word of a command line. */
const char *quoted(const char *word);

/* A file's contents without the last line end; "" if there is no such file. */
const char *file_read(const char *path);
void file_write(const char *path, const char *contents);

#endif

/* Starting the other programs of the set. */
#ifndef SCHEMA_PROGRAM_PROGRAMS_H
#define SCHEMA_PROGRAM_PROGRAMS_H

#include "core/base/error.h"

#include <sys/types.h>

enum { MAX_LOCAL_WORKERS = 1024 };

/* Starts the program argv[0], which lies beside this one, with no signal blocked. It gets
 * `death_signal` when the calling thread ends, however that ends. Returns its pid, or -1. */
pid_t program_start(const char *const *argv, int death_signal, stallings_error *error);

/* Describes a wait status: "was killed by signal 9 (Killed)", "exited with status 1". */
void program_describe_end(char *out, size_t size, int status);

/* Whether a wait status is that of a program that was told to stop or killed, not of a crash. */
bool program_was_stopped(int status);

#endif

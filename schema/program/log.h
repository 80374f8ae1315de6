/* Lines on stderr, from any thread. Under systemd they carry the journal's priorities. */
#ifndef SCHEMA_PROGRAM_LOG_H
#define SCHEMA_PROGRAM_LOG_H

#include "core/base/error.h"

typedef enum { LEVEL_ERROR = 3, LEVEL_WARNING = 4, LEVEL_INFO = 6 } log_level;

/* Call before any thread starts. `quiet` leaves out LEVEL_INFO. */
void log_open(const char *program, bool quiet);

void log_line(log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

/* Replaces control characters, so that others' text cannot forge lines or steer a terminal. */
void make_printable(char *text);

#endif

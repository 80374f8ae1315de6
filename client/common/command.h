/* What every command of `stallings` shares. */
#ifndef CLIENT_COMMON_COMMAND_H
#define CLIENT_COMMON_COMMAND_H

#include "core/base/buffer.h"
#include "schema/program/command_line.h"

typedef struct {
    usage usage;
    int (*run)(const arguments *args); /* returns the exit status */
} command;

/* Prints "stallings: MESSAGE" on stderr and returns `status`. */
int complain(int status, const char *format, ...) PRINTF_LIKE(2, 3);

/* Whether to leave out, from now on, the messages whose status is 0. */
void complain_only_of_errors(bool only);

/* The exit status for a failure of the library: bad input and limits are the user's to mend. */
int exit_status_of(stallings_status status);

/* Finds --format in `formats`, which ends with NULL and starts with the default. Returns its
 * position, or -1 after complaining. */
int choose_format(const arguments *args, const char *const *formats);

/* --format text|json, and its choices in the order of the enum. */
enum { FORMAT_TEXT, FORMAT_JSON };
extern const option format_option[];
extern const char *const text_or_json[];

/* A stallings_sink that writes to the FILE given as its context. */
bool file_sink(void *file, const char *bytes, size_t size);

/* Appends what is left of an open file. False, with errno set, if that fails. */
bool read_to_end(buffer *out, int descriptor);

#endif

/* Command lines. Options are long, as `--name value` or `--name=value`, and may stand anywhere;
 * after `--` everything is an operand. A program describes itself once, for parsing and --help. */
#ifndef SCHEMA_PROGRAM_COMMAND_LINE_H
#define SCHEMA_PROGRAM_COMMAND_LINE_H

#include "core/base/error.h"

enum { EXIT_OK = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, OPTIONS_GO_ON = -1 };
enum { MAX_OPTION_GROUPS = 6, MAX_OPTIONS = 48 };

typedef struct {
    const char *name;  /* without the dashes; NULL ends a group */
    const char *value; /* its placeholder in the help, or NULL for a flag */
    const char *help;
} option;

typedef struct {
    const char *name;     /* as typed: "stallings fold" */
    const char *operands; /* as shown: "H..." */
    int min_operands, max_operands;
    const char *summary; /* one line */
    const char *details; /* more lines, or NULL */
    const char *example;
    const option *groups[MAX_OPTION_GROUPS];
} usage;

typedef struct {
    char **operands; /* these point into argv */
    int operand_count;
    struct {
        const char *name, *value;
    } given[MAX_OPTIONS];
    int given_count;
} arguments;

/* Parses the `count` words after the command's name, moving the operands to their front. Returns
 * OPTIONS_GO_ON, or the exit status once it has printed the help, the version or an error. */
int options_parse(arguments *args, const usage *u, int count, char **words);

/* The option's value ("" for a flag), or NULL if it was not given. */
const char *options_text(const arguments *args, const char *name);

static inline bool options_flag(const arguments *args, const char *name)
{
    return options_text(args, name) != NULL;
}

/* Reads an option as a whole number from min to max. If it was not given, *value stays. */
bool options_integer(int64_t *value, const arguments *args, const char *name, int64_t min,
                     int64_t max, stallings_error *error);

/* Reads `text`, which the error calls `what`, as a whole number from min to max. */
bool parse_integer(int64_t *value, const char *text, const char *what, int64_t min, int64_t max,
                   stallings_error *error);

/* Finds the name that was probably meant: set `typed`, offer every name, then read `best`. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing is near */
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *s, const char *name);

#endif

/* One answer on stdout: a JSON object on a line, or the same fields as a table for people. Each
 * field has a `key` for the first and a `label` for the second. */
#ifndef CLIENT_COMMON_ANSWER_H
#define CLIENT_COMMON_ANSWER_H

#include "client/common/command.h"

typedef struct {
    bool json;
    bool started;
} answer;

/* Starts a field, whose value the caller then prints. */
void answer_field(answer *a, const char *key, const char *label);

void answer_number(answer *a, const char *key, const char *label, int64_t n);

/* A number that may be STALLINGS_INFINITE. */
void answer_count(answer *a, const char *key, const char *label, int64_t n);

void answer_flag(answer *a, const char *key, const char *label, bool yes);

/* JSON has it as a string. */
void answer_text(answer *a, const char *key, const char *label, const char *text);

/* The table also says if the user gave no rank. */
void answer_ambient_rank(answer *a, int ambient_rank, bool inferred);

/* Prints JSON's own punctuation, which the table goes without. */
void answer_mark(const answer *a, const char *mark);

void answer_end(answer *a);

/* Prints text with U+FFFD for each stray byte, which JSON does not allow. */
void print_as_utf8(const char *text);

#endif

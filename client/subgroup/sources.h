/* Where the text of an argument comes from: the command line, @FILE, or @- for standard input. The
 * functions that return an int return an exit status, and have complained unless it is 0. */
#ifndef CLIENT_SUBGROUP_SOURCES_H
#define CLIENT_SUBGROUP_SOURCES_H

#include "client/common/command.h"
#include "core/word/parse/parse.h"

#include <stdio.h>

/* The texts of a command's operands. */
typedef struct {
    size_t count;
    parse_text *texts;
    buffer *files;
} operand_texts;

/* Loads the operands from number `first` on. Clear them even on failure. */
int operand_texts_load(operand_texts *t, const arguments *args, int first);
void operand_texts_clear(operand_texts *t);

/* Complains of a fault in operand i. */
int operand_refuse(stallings_status status, const arguments *args, size_t i,
                   const stallings_error *error);

/* Refuses to read standard input for two things. */
int source_check_input(const arguments *args);

/* "-" is standard input. NULL after a complaint. */
FILE *source_stream(const char *path);
void source_stream_close(FILE *file);

/* Appends a file. */
int source_read(buffer *out, const char *path);

/* Appends an argument's text. A file's, in any encoding, comes as UTF-8 without its comments. It
 * may be as long as a presentation, or else take a quarter of the memory available. */
int source_read_text(buffer *out, const char *argument);
int source_read_long_text(buffer *out, const char *argument);

/* Complains of a fault in a file, or in the text of the option that `path` names. */
int source_refuse(stallings_status status, const char *path, const stallings_error *error);

/* The exit status for the result of a call, after complaining if that failed. */
int conclude(stallings_status status, const stallings_error *error);

#endif

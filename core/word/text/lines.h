/* The lines of a saved file, in UTF-8, whatever its encoding and line ends. The file is read once,
 * in pieces of a fixed size. */
#ifndef CORE_WORD_TEXT_LINES_H
#define CORE_WORD_TEXT_LINES_H

#include "core/base/buffer.h"

#include <stdio.h>

/* A stream or, if that is NULL, bytes in memory. */
typedef struct {
    FILE *stream;
    const char *bytes;
    size_t size;
} line_source;

/* Starts as {source}. */
typedef struct {
    line_source source;
    bool keeps_errors; /* a spreadsheet's, which are otherwise refused */
    size_t most;       /* bytes to a line, a multiple of 2^20; or 0 for any number */
    int64_t number;    /* of the line last read */
    stallings_status status;

    buffer raw, decoded;
    const char *at, *end; /* UTF-8 not yet handed out */
    size_t unit;          /* bytes to a code unit; 0 before the first read */
    bool big_endian, after_return;
    uint32_t surrogate; /* the first half of a pair */
} line_splitter;

/* Appends the next line, without its end; a spreadsheet's "sep=;" counts as blank. False at the end
 * of the file, or on a failure, which sets `status` and the error. Linear in the line. */
bool lines_next(buffer *out, line_splitter *lines, stallings_error *error);

/* Makes `at` .. `end` hold some of what comes next, for a caller that looks ahead or takes the
 * bytes itself. False as above. */
bool lines_fill(line_splitter *lines, stallings_error *error);

/* Appends a whole file, with \n after each line and without the comments that # starts, so that
 * lines and columns are the file's. More than `most` bytes, a multiple of 2^20, is STALLINGS_LIMIT.
 */
stallings_status lines_read_all(buffer *text, line_source file, size_t most,
                                stallings_error *error);

/* Whether the text starts with a spreadsheet's error value, such as #NAME?. */
bool is_spreadsheet_error(const char *text, size_t size);

void lines_clear(line_splitter *lines);

#endif

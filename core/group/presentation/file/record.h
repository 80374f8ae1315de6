/* The records of a CSV or TSV file (RFC 4180), as spreadsheets and people bend it. A record is a
 * line, or the lines that a cell in quotes runs over. The first lines are held, so that a caller
 * can look through them for a header and then go back. */
#ifndef CORE_GROUP_PRESENTATION_FILE_RECORD_H
#define CORE_GROUP_PRESENTATION_FILE_RECORD_H

#include "core/word/text/lines.h"
#include "core/word/text/plain.h"

enum { RECORD_MOST_CELLS = 1 << 20 }; /* past these, the rest of a line is one cell */

/* Without its quotes and the space around it. */
typedef struct {
    size_t start, size; /* in the record's `values`, where a NUL follows */
    text_place place;   /* of its first character; a column of 0 is not known */
} cell;

typedef struct {
    size_t offset; /* of the next line among those held */
    int64_t line;  /* the number of the last one read */
} record_position;

/* Starts as {.lines = {source}}. */
typedef struct {
    line_splitter lines;
    buffer held;    /* each line ends in \n */
    bool only_held; /* the file seems to end after them */
    record_position position;

    buffer text;  /* of the record at hand */
    int64_t line; /* where it starts */
    buffer values, cells;
    size_t count; /* of cells */
    stallings_status status;
} record_file;

/* Each of these is false on a failure, which sets `status` and the error. */

/* Holds the first lines. Call it first. */
bool records_hold(record_file *f, stallings_error *error);

/* Starts the next record, with its first line in `text`. Also false at the end of the file. */
bool records_next(record_file *f, stallings_error *error);

/* Adds the next line to the record at hand, after a \n. Also false at the end of the file, or when
 * the record is too long to go on. */
bool record_extend(record_file *f, stallings_error *error);

/* Whether the record at hand ends as GAP breaks a long line: with one backslash. */
bool record_is_broken(const record_file *f);

/* Makes cells of the record at hand, reading on while a quote is open. With `in_brackets`, a
 * delimiter within brackets ends no cell. Linear in the record. */
bool record_split(record_file *f, char delimiter, bool in_brackets, stallings_error *error);

/* Adds a cell that has what was appended to `values` since its size was `start`. */
void record_add_cell(record_file *f, size_t start, text_place place);

/* Sets `status` and the error. False. */
bool record_refuse(record_file *f, text_place place, const char *message, stallings_error *error);

/* Sets `status` and the error if a buffer has failed. */
bool record_check_memory(record_file *f, stallings_error *error);

/* Moves a place past some text. */
void place_advance(text_place *place, const char *at, const char *end);

/* An empty one, past the last. */
static inline cell record_cell(const record_file *f, size_t i)
{
    return i < f->count ? ((const cell *)(const void *)f->cells.data)[i]
                        : (cell){.place = {f->line}};
}

static inline const char *record_text(const record_file *f, cell c)
{
    return c.size ? f->values.data + c.start : "";
}

/* The number of cells, without the empty ones at the end. */
size_t record_filled_width(const record_file *f);

void records_clear(record_file *f);

#endif

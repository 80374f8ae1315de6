/* JSON as records: a line of JSON Lines, or an element of an array that may run over many lines. */
#ifndef CORE_GROUP_PRESENTATION_FILE_JSON_H
#define CORE_GROUP_PRESENTATION_FILE_JSON_H

#include "core/group/presentation/file/record.h"

/* Whether the text starts as an object with a key does. */
bool json_object_ahead(const char *at, const char *end);

/* Makes cells of the record at hand. An object gives a key, its value, and so on, without the
 * known keys that are null; the others are then empty. A string gives one cell. Escapes are undone.
 * A string that is a whole value loses its quotes, and an array keeps them. False on a failure, as
 * for record_split. Linear in the record. */
bool json_split(record_file *f, stallings_error *error);

/* An array, or objects one after another, read in pieces whatever its lines. {0} is at its start.
 */
typedef struct {
    int64_t line_ends;
    bool in_array, in_comment;
    char last; /* of what was passed, apart from space */
} json_stream;

/* Whether a file of which nothing has been read is one: it starts with an array of objects or of
 * whole presentations, or with an object that does not end on its line. */
bool json_stream_ahead(record_file *f, stallings_error *error);

/* Makes the next element the record at hand. False at the end, or on a failure. */
bool json_stream_next(json_stream *s, record_file *f, stallings_error *error);

#endif

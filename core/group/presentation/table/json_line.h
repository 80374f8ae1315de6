/* A line of JSON Lines as a record. */
#ifndef CORE_GROUP_PRESENTATION_TABLE_JSON_LINE_H
#define CORE_GROUP_PRESENTATION_TABLE_JSON_LINE_H

#include "core/group/presentation/table/record.h"

/* Whether the text, which ends in NUL, starts as an object with a key does. */
bool json_line_ahead(const char *text);

/* Makes cells of the object that is the record at hand: a key, its value, and so on, without the
 * members that are null. Escapes are undone. A string that is a whole value loses its quotes, and
 * an array keeps them. False on a failure, as for record_split. Linear in the line. */
bool json_line_split(record_file *f, stallings_error *error);

#endif

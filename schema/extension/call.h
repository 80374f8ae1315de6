/* One call of an SQL function: reading its arguments and giving its result. What a constant
 * argument was read as is kept by SQLite for the next row. */
#ifndef SCHEMA_EXTENSION_CALL_H
#define SCHEMA_EXTENSION_CALL_H

#include "core/word/words.h"

#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3

enum { MAX_ARGUMENTS = 2 };

typedef struct {
    sqlite3_context *context;
    sqlite3_value **values; /* none is NULL */
    int count;
    stallings_subgroup *h, *k; /* the first and second arguments, where they are graphs */
    stallings_words *word;     /* the second, where it is a word: in h's free group */
    buffer text;               /* the result, if the function writes one */
    stallings_error error;
} call;

typedef struct {
    const char *name;
    const char *arguments; /* a letter each: g for a graph, w for a word, v for any value */
    stallings_status (*run)(call *c);
} sql_function;

/* What SQLite calls. Its user data is an sql_function. */
void call_function(sqlite3_context *context, int count, sqlite3_value **values);

/* The text of argument i. */
stallings_status call_text(const char **text, size_t *size, call *c, int i);

#endif

/* One call of an SQL function: reading its arguments and giving its result. What a constant
 * argument was read as is kept by SQLite for the next row. */
#ifndef SCHEMA_EXTENSION_CALL_H
#define SCHEMA_EXTENSION_CALL_H

#include "core/base/watch.h"
#include "core/word/words.h"

#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3

enum { MAX_ARGUMENTS = 3 };

typedef struct {
    watch watch; /* stops long work once the statement is interrupted */
    sqlite3_context *context;
    sqlite3_value **values; /* none is NULL */
    int count;
    stallings_subgroup *h, *k; /* the first and second arguments, where they are graphs */
    stallings_words *word;     /* the second, where it is a word or relators: in h's free group */
    stallings_words *list;     /* the last, where it is a list of words */
    buffer text;               /* the result, if the function writes one */
    stallings_error error;
} call;

typedef struct {
    const char *name;
    const char
        *arguments; /* a letter each: g graph, w word, l list of words, r relators, v any value */
    stallings_status (*run)(call *c);
} sql_function;

/* What SQLite calls. Its user data is an sql_function. */
void call_function(sqlite3_context *context, int count, sqlite3_value **values);

/* The text of argument i. */
stallings_status call_text(const char **text, size_t *size, call *c, int i);

/* Sets the result, and returns STALLINGS_OK. */
stallings_status call_integer(call *c, int64_t n);

/* The functions of invariants.c. */
stallings_status sql_cycle_type(call *c);
stallings_status sql_genus(call *c);
stallings_status sql_homology(call *c);
stallings_status sql_betti(call *c);
stallings_status sql_orbits(call *c);
stallings_status sql_is_primitive(call *c);
stallings_status sql_passport(call *c);
stallings_status sql_monodromy_order(call *c);
stallings_status sql_cover_type(call *c);
stallings_status sql_congruence_level(call *c);

#endif

/* Storing subgroups: each once, with the jobs and the inputs that it belongs to. */
#ifndef SCHEMA_STORE_STORE_H
#define SCHEMA_STORE_STORE_H

#include "core/census/columns.h"
#include "schema/store/feed.h"

enum { STORE_CHUNK = 2048 };

typedef struct {
    database *db;
    feed feed;
    bool expects_repeats;
    row rows[STORE_CHUNK];
    const row *fed[STORE_CHUNK], *alike[STORE_CHUNK];
    int64_t ids[STORE_CHUNK];
    buffer members, inputs;
} store;

/* NULL, with the database failed, if memory runs out. Free it after closing the database. */
store *store_new(database *db);
void store_free(store *s);

/* The job that some rows are for. */
typedef struct {
    int64_t job_id;
    int64_t ambient_rank; /* or 0 if each has its own, and finite index */
    bool has_covers;
    column_set columns;
    bool has_quotients;
} store_target;

/* Within a transaction, stores well-formed rows for the job, and adds to its `found` and `added`.
 * Storing a subgroup again changes nothing, but each quotient takes the next number. Fastest when
 * the rows are sorted. */
void store_rows(store *s, const store_target *target, span rows);

#endif

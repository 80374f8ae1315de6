/* Storing subgroups: each once, with the jobs and the inputs that it belongs to. */
#ifndef SCHEMA_STORE_STORE_H
#define SCHEMA_STORE_STORE_H

#include "schema/store/feed.h"

enum { STORE_CHUNK = 2048 };

typedef struct {
    database *db;
    feed feed;
    bool expects_repeats;
    row rows[STORE_CHUNK];
    const row *fed[STORE_CHUNK], *alike[STORE_CHUNK];
    int64_t ambient_rank;
    int64_t ids[STORE_CHUNK];
    buffer members, inputs;
} store;

/* NULL, with the database failed, if memory runs out. Free it after closing the database. */
store *store_new(database *db);
void store_free(store *s);

/* Within a transaction, stores well-formed rows for the job, and adds to its `found` and `added`.
 * Storing a row again changes nothing. Fastest when the rows are sorted. */
void store_rows(store *s, int64_t job_id, int64_t ambient_rank, span rows);

#endif

/* The workers that the daemon has, for `stallings status`. It is stale unless a daemon holds the
 * lock. */
#ifndef SCHEMA_DATABASE_WORKERS_H
#define SCHEMA_DATABASE_WORKERS_H

#include "schema/database/sql.h"

typedef struct {
    span host;
    int64_t pid;
    bool is_remote;
    int64_t job_id; /* or 0 */
    span trouble;   /* why it is set aside; empty if it is not */
    span doing;     /* a long step, and how far it is; or empty */
} listed_worker;

/* Within a transaction. */
void workers_forget_all(database *db);
void workers_add(database *db, listed_worker w);

/* All of them, or if `job_id` is not 0 those at work on that job. */
int64_t workers_count(database *db, int64_t job_id);

/* A line of text for each host. */
sqlite3_stmt *workers_by_host(database *db);

/* A line of text for each worker that is set aside. */
sqlite3_stmt *workers_set_aside(database *db);

/* What a worker of that job has been at for long, if any has: one row or none. */
sqlite3_stmt *workers_long_step(database *db, int64_t job_id);

/* One row: a JSON array of them. */
sqlite3_stmt *workers_as_json(database *db);

#endif

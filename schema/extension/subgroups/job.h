/* A job whose subgroups are read from inside SQLite, on the connection and in the snapshot of the
 * statement that asks. The first failure sticks, and later queries give no rows. */
#ifndef SCHEMA_EXTENSION_SUBGROUPS_JOB_H
#define SCHEMA_EXTENSION_SUBGROUPS_JOB_H

#include "core/base/bytes.h"
#include "core/search/problem/problem.h"

#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3

enum { JOB_MOST_STATEMENTS = 12 };

typedef struct {
    sqlite3 *db;
    int64_t id;
    bool is_open, is_done, is_packed, has_covers, up_to_conjugacy;
    int64_t found;
    int code; /* SQLITE_OK until something fails */
    stallings_error error;
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } statements[JOB_MOST_STATEMENTS];
} read_job;

/* The least and the greatest that a column may be. */
typedef struct {
    int64_t least, most;
} bounds;

typedef struct {
    bounds number, line, index;
    bool is_in_order; /* of number */
} wanted_rows;

static inline bool bounds_hold(bounds b, int64_t n)
{
    return b.least <= n && n <= b.most;
}

/* Fails unless there is such a job, and it keeps subgroups. Close it in either case. */
bool read_job_open(read_job *j, sqlite3 *db, int64_t id);
void read_job_close(read_job *j);

/* A statement, cached by the address of its text. ?1 is the job, and ?2 and on are the integers. */
#define read_job_query(j, sql, ...)                                                                \
    read_job_query_with(j, sql, (const int64_t[]){(j)->id, __VA_ARGS__},                           \
                        sizeof(int64_t[]){0, __VA_ARGS__} / sizeof(int64_t))
sqlite3_stmt *read_job_query_with(read_job *j, const char *sql, const int64_t *values,
                                  size_t count);

/* Whether there is another row. */
bool read_job_next(read_job *j, sqlite3_stmt *query);

static inline span column_span(sqlite3_stmt *query, int column)
{
    const char *bytes = sqlite3_column_blob(query, column);
    return (span){bytes ? bytes : "", (size_t)sqlite3_column_bytes(query, column)};
}

/* Each returns false, or whether the status is STALLINGS_OK. A status comes with j->error set. */
bool read_job_fail(read_job *j, int code, const char *format, ...) PRINTF_LIKE(3, 4);
bool read_job_passes(read_job *j, stallings_status status);

/* Reads the relators of one of its groups. Clear the problem even if this fails. */
bool read_job_group(index_problem *p, read_job *j, int64_t line, int ambient_rank);

#endif

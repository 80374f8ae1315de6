/* Running SQL. The first failure sticks: it sets `failed` and `error`, later calls do nothing, and
 * sql_commit rolls back. So a transaction is written straight through and checked once.
 *
 * Statements are cached by the address of their text, which must be a constant. */
#ifndef SCHEMA_DATABASE_SQL_H
#define SCHEMA_DATABASE_SQL_H

#include "core/base/bytes.h"

#include <sqlite3.h>

#define SQL_NOW "strftime('%Y-%m-%d %H:%M:%f', 'now')"

typedef struct {
    sqlite3 *handle;
    const char *path; /* as the user named it */
    int format;
    bool failed;
    bool misused;    /* the failure is the user's choice of file, not the system's */
    bool tidies_log; /* it is a reader that may have made the log files */
    stallings_error error;
    buffer statements;
    int (*wait)(void *context, int attempts); /* SQLite's busy handler */
    void *wait_context;
} database;

typedef struct {
    int type; /* SQLITE_INTEGER and so on; 0 ends a list */
    int64_t integer;
    double real;
    span bytes; /* must live until the statement has run */
} sql_value;

#define SQL_INT(n) ((sql_value){.type = SQLITE_INTEGER, .integer = (int64_t)(n)})
#define SQL_REAL(x) ((sql_value){.type = SQLITE_FLOAT, .real = (x)})
#define SQL_SPAN(s) ((sql_value){.type = SQLITE_TEXT, .bytes = (s)})
#define SQL_BLOB(s) ((sql_value){.type = SQLITE_BLOB, .bytes = (s)})
#define SQL_NULL ((sql_value){.type = SQLITE_NULL})

static inline sql_value sql_text(const char *text)
{
    return text ? SQL_SPAN(((span){text, strlen(text)})) : SQL_NULL;
}

/* Decimal digits as an integer, or as they are if they are too many. */
static inline sql_value sql_digits(span digits)
{
    int64_t n = 0;
    for (size_t i = 0; i < digits.size; i++)
        if (__builtin_mul_overflow(n, 10, &n) ||
            __builtin_add_overflow(n, digits.data[i] - '0', &n))
            return SQL_SPAN(digits);
    return SQL_INT(n);
}

/* Each takes the database, the SQL, and a value for each parameter. */
#define sql_query(db, ...) SQL_CALL(sql_query_with, db, __VA_ARGS__, {0})
#define sql_run(db, ...) SQL_CALL(sql_run_with, db, __VA_ARGS__, {0})
#define sql_integer(db, ...) SQL_CALL(sql_integer_with, db, __VA_ARGS__, {0})
#define sql_real(db, ...) SQL_CALL(sql_real_with, db, __VA_ARGS__, {0})
#define SQL_CALL(function, db, sql, ...) function(db, sql, (const sql_value[]){__VA_ARGS__})

/* A statement to step with sql_next, to its end or until sqlite3_reset. NULL after a failure. */
sqlite3_stmt *sql_query_with(database *db, const char *sql, const sql_value *values);

/* Whether there is another row. */
bool sql_next(database *db, sqlite3_stmt *query);

/* Returns the number of rows changed. */
int64_t sql_run_with(database *db, const char *sql, const sql_value *values);

/* The first column of the first row; 0 if there is none. */
int64_t sql_integer_with(database *db, const char *sql, const sql_value *values);
double sql_real_with(database *db, const char *sql, const sql_value *values);

/* Runs any number of statements, uncached. */
void sql_script(database *db, const char *sql);

/* A column's text or blob, valid until the next step. sql_column_text gives "" for NULL. */
span sql_column_span(sqlite3_stmt *query, int column);
const char *sql_column_text(sqlite3_stmt *query, int column);

/* Sets what the connection does while another holds a lock. */
void sql_wait_with(database *db, int (*wait)(void *context, int attempts), void *context);

/* Starts a write transaction. Returns whether it did. */
bool sql_begin(database *db);

/* Starts a read transaction, so that all that follows is of one moment. */
static inline void sql_begin_reading(database *db)
{
    sql_script(db, "BEGIN");
}

/* Ends the transaction. Returns whether it is committed. */
bool sql_commit(database *db);

/* Records a failure, unless there is one: SQLite's latest, or another. */
void sql_fail(database *db);
void sql_fail_because(database *db, const char *format, ...) PRINTF_LIKE(2, 3);

void sql_forget_statements(database *db);

/* The file's absolute name, links resolved. */
const char *database_file(const database *db);

#endif

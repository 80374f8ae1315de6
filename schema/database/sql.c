#include "schema/database/sql.h"

#include "schema/database/read_only.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    const char *sql;
    sqlite3_stmt *statement;
} cached;

void sql_fail_because(database *db, const char *format, ...)
{
    if (db->failed)
        return;
    db->failed = true;
    char cause[sizeof db->error.message];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    error_format(&db->error, "%s: %s", db->path, cause);
}

void sql_fail(database *db)
{
    int last = errno;
    int code = sqlite3_errcode(db->handle) & 0xff;
    int cause = sqlite3_system_errno(db->handle) ? sqlite3_system_errno(db->handle) : last;
    const char *message = sqlite3_errmsg(db->handle);
    if (read_only_obstacle(db->handle))
        sql_fail_because(db, "%s", read_only_obstacle(db->handle));
    else if (code == SQLITE_FULL)
        sql_fail_because(db, "%s (no space left on the device)", message);
    else if (code == SQLITE_IOERR && cause == EFBIG)
        sql_fail_because(db, "%s (file too large: over the file size limit)", message);
    else if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && cause)
        sql_fail_because(db, "%s (%s)", message, strerror(cause));
    else
        sql_fail_because(db, "%s", message);
}

static sqlite3_stmt *prepared(database *db, const char *sql)
{
    const cached *cache = (const void *)db->statements.data;
    for (size_t i = 0; i < db->statements.size / sizeof *cache; i++)
        if (cache[i].sql == sql)
            return cache[i].statement;
    cached entry = {sql, NULL};
    if (!buffer_reserve(&db->statements, sizeof entry))
        sql_fail_because(db, "out of memory");
    else if (sqlite3_prepare_v3(db->handle, sql, -1, SQLITE_PREPARE_PERSISTENT, &entry.statement,
                                NULL) != SQLITE_OK)
        sql_fail(db);
    else
        buffer_add(&db->statements, &entry, sizeof entry);
    return entry.statement;
}

static int bind(sqlite3_stmt *query, int i, const sql_value *value)
{
    const char *bytes = value->bytes.data ? value->bytes.data : "";
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(query, i, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(query, i, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text64(query, i, bytes, value->bytes.size, SQLITE_STATIC, SQLITE_UTF8);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(query, i, bytes, value->bytes.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(query, i);
    }
}

sqlite3_stmt *sql_query_with(database *db, const char *sql, const sql_value *values)
{
    sqlite3_stmt *query = db->failed ? NULL : prepared(db, sql);
    sqlite3_reset(query);
    for (int i = 0; query && values[i].type; i++) {
        if (bind(query, i + 1, &values[i]) != SQLITE_OK) {
            sql_fail(db);
            return NULL;
        }
    }
    return query;
}

bool sql_next(database *db, sqlite3_stmt *query)
{
    int result = db->failed ? SQLITE_DONE : sqlite3_step(query);
    if (result == SQLITE_ROW)
        return true;
    if (result != SQLITE_DONE)
        sql_fail(db);
    sqlite3_reset(query);
    return false;
}

int64_t sql_run_with(database *db, const char *sql, const sql_value *values)
{
    sqlite3_stmt *query = sql_query_with(db, sql, values);
    while (sql_next(db, query))
        continue;
    return db->failed ? 0 : sqlite3_changes(db->handle);
}

int64_t sql_integer_with(database *db, const char *sql, const sql_value *values)
{
    sqlite3_stmt *query = sql_query_with(db, sql, values);
    int64_t n = sql_next(db, query) ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_reset(query);
    return n;
}

double sql_real_with(database *db, const char *sql, const sql_value *values)
{
    sqlite3_stmt *query = sql_query_with(db, sql, values);
    double x = sql_next(db, query) ? sqlite3_column_double(query, 0) : 0;
    sqlite3_reset(query);
    return x;
}

void sql_script(database *db, const char *sql)
{
    if (!db->failed && sqlite3_exec(db->handle, sql, NULL, NULL, NULL) != SQLITE_OK)
        sql_fail(db);
}

span sql_column_span(sqlite3_stmt *query, int column)
{
    const char *bytes = sqlite3_column_blob(query, column);
    return (span){bytes ? bytes : "", (size_t)sqlite3_column_bytes(query, column)};
}

const char *sql_column_text(sqlite3_stmt *query, int column)
{
    const unsigned char *text = sqlite3_column_text(query, column);
    return text ? (const char *)text : "";
}

void sql_wait_with(database *db, int (*wait)(void *context, int attempts), void *context)
{
    db->wait = wait;
    db->wait_context = context;
    sqlite3_busy_handler(db->handle, wait, context);
}

bool sql_begin(database *db)
{
    /* A transaction that starts by reading fails at once if it has to wait to write. */
    sql_run(db, "BEGIN IMMEDIATE");
    return !db->failed;
}

bool sql_commit(database *db)
{
    sql_run(db, "COMMIT");
    /* Some failures roll back by themselves. */
    if (db->failed && db->handle && !sqlite3_get_autocommit(db->handle))
        sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL);
    return !db->failed;
}

void sql_forget_statements(database *db)
{
    const cached *cache = (const void *)db->statements.data;
    for (size_t i = 0; i < db->statements.size / sizeof *cache; i++)
        sqlite3_finalize(cache[i].statement);
    buffer_clear(&db->statements);
}

const char *database_file(const database *db)
{
    return sqlite3_db_filename(db->handle, "main");
}

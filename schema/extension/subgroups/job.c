#include "schema/extension/subgroups/job.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

bool read_job_fail(read_job *j, int code, const char *format, ...)
{
    if (j->code != SQLITE_OK)
        return false;
    char message[sizeof j->error.message];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    j->code = code;
    return error_false(&j->error, "%s", message);
}

bool read_job_passes(read_job *j, stallings_status status)
{
    return status == STALLINGS_OK || read_job_fail(j,
                                                   status == STALLINGS_NO_MEMORY ? SQLITE_NOMEM
                                                   : status == STALLINGS_STOPPED ? SQLITE_INTERRUPT
                                                                                 : SQLITE_ERROR,
                                                   "%s", j->error.message);
}

static bool fail_as_sqlite(read_job *j)
{
    return read_job_fail(j, sqlite3_errcode(j->db), "%s", sqlite3_errmsg(j->db));
}

sqlite3_stmt *read_job_query_with(read_job *j, const char *sql, const int64_t *values, size_t count)
{
    size_t i = 0;
    while (i + 1 < JOB_MOST_STATEMENTS && j->statements[i].sql && j->statements[i].sql != sql)
        i++;
    if (j->code == SQLITE_OK && j->statements[i].sql != sql) {
        j->statements[i].sql = sql;
        if (sqlite3_prepare_v2(j->db, sql, -1, &j->statements[i].statement, NULL) != SQLITE_OK)
            fail_as_sqlite(j);
    }
    sqlite3_stmt *query = j->code == SQLITE_OK ? j->statements[i].statement : NULL;
    sqlite3_reset(query);
    for (size_t n = 0; query && n < count && (int)n < sqlite3_bind_parameter_count(query); n++)
        sqlite3_bind_int64(query, (int)n + 1, values[n]);
    return query;
}

bool read_job_next(read_job *j, sqlite3_stmt *query)
{
    /* Else a file in which `jobs` is a view of these subgroups would overflow the stack. */
    static _Thread_local bool is_inside;
    if (is_inside)
        read_job_fail(j, SQLITE_ERROR, "the database's tables are made from its subgroups");
    if (j->code != SQLITE_OK)
        return false;
    is_inside = true;
    int code = sqlite3_step(query);
    is_inside = false;
    return code == SQLITE_ROW || (code != SQLITE_DONE && fail_as_sqlite(j));
}

/* A column is looked up by name, since each format has more. NULL if there is none. */
static const char *text_of(sqlite3_stmt *query, const char *name)
{
    for (int i = 0; i < sqlite3_column_count(query); i++)
        if (strcmp(sqlite3_column_name(query, i), name) == 0)
            return sqlite3_column_bytes(query, i) ? (const char *)sqlite3_column_text(query, i)
                                                  : NULL;
    return NULL;
}

static bool is(sqlite3_stmt *query, const char *name, const char *value)
{
    const char *text = text_of(query, name);
    return text && strcmp(text, value) == 0;
}

static sqlite3_stmt *definition(read_job *j)
{
    sqlite3_stmt *query = read_job_query(j,
                                         "SELECT found, * FROM jobs"
                                         " LEFT JOIN internal_runs ON job_id = id WHERE id = ?1",
                                         0);
    if (!read_job_next(j, query))
        read_job_fail(j, SQLITE_ERROR, "there is no job %" PRId64, j->id);
    return j->code == SQLITE_OK ? query : NULL;
}

static bool is_after_format_1(sqlite3_stmt *query)
{
    for (int i = 0; i < sqlite3_column_count(query); i++)
        if (strcmp(sqlite3_column_name(query, i), "invariants") == 0)
            return true;
    return false;
}

bool read_job_open(read_job *j, sqlite3 *db, int64_t id)
{
    *j = (read_job){db, id, .is_open = true};
    sqlite3_stmt *row = definition(j);
    if (!row)
        return false;
    if (is(row, "kind", "quotients"))
        return read_job_fail(j, SQLITE_ERROR,
                             "job %" PRId64 " keeps its results in the table `quotients`", id);
    if (is(row, "count_only", "1"))
        return read_job_fail(j, SQLITE_ERROR, "job %" PRId64 " keeps only totals (--count-only)",
                             id);
    j->found = sqlite3_column_int64(row, 0);
    j->is_done = is(row, "state", "done");
    j->is_packed = is(row, "packed", "1");
    j->up_to_conjugacy = is(row, "up_to_conjugacy", "1") || text_of(row, "up_to") ||
                         (text_of(row, "per_group") && strstr(text_of(row, "per_group"), "up_to"));
    /* The row stays current, and so holds the snapshot for a statement that reads no table. */
    j->has_covers =
        is_after_format_1(row) &&
        read_job_next(j, read_job_query(j, "SELECT 1 FROM covers WHERE job_id = ?1", 0));
    return j->code == SQLITE_OK;
}

void read_job_close(read_job *j)
{
    for (size_t i = 0; i < JOB_MOST_STATEMENTS; i++)
        sqlite3_finalize(j->statements[i].statement);
    *j = (read_job){0};
}

bool read_job_group(index_problem *p, read_job *j, int64_t line, int ambient_rank)
{
    *p = (index_problem){0};
    sqlite3_stmt *row = definition(j);
    if (!row)
        return false;
    census_spec spec = {.kind = CENSUS_INDEX,
                        .ambient_rank = ambient_rank,
                        .relators = (char *)text_of(row, "relators"),
                        .format = !is_after_format_1(row) || is(row, "format", "1")};
    sqlite3_stmt *group =
        is_after_format_1(row)
            ? read_job_query(j, "SELECT relators FROM job_groups WHERE job_id = ?1 AND line = ?2",
                             line)
            : NULL;
    spec.has_groups = group && read_job_next(j, group);
    if (spec.has_groups)
        spec.relators = (char *)text_of(group, "relators");
    spec.alphabet = spec.relators ? (char *)text_of(row, "alphabet") : NULL;
    return j->code == SQLITE_OK &&
           read_job_passes(j, index_problem_read(p, &spec, NULL, NULL, &j->error));
}

/* The floor for storing: appends a census's rows, already in memory, to a table with no key, 64 to
 * an INSERT, in one transaction with a write-ahead log and 16 KiB pages.
 *
 *     bench-append CENSUS_DB NEW_DB
 *
 * Prints the number of rows, and the seconds from opening the new database to closing it. */
#include "core/census/row.h"
#include "schema/database/database.h"
#include "schema/program/clock.h"

#include <stdio.h>

enum { ROWS_PER_INSERT = 64, COLUMNS = 9 };

static size_t load(buffer *rows, const char *path)
{
    database db;
    size_t count = 0;
    database_open(&db, path, DATABASE_READ);
    sqlite3_stmt *all =
        sql_query(&db, "SELECT rank, vertices, conjugates, canonical, graph FROM subgroups");
    for (; sql_next(&db, all); count++)
        row_put(rows, &(row){.rank = (uint32_t)sqlite3_column_int(all, 0),
                             .vertices = (uint32_t)sqlite3_column_int(all, 1),
                             .conjugates = (uint32_t)sqlite3_column_int(all, 2),
                             .canonical = sql_column_span(all, 3),
                             .graph = sql_column_span(all, 4)});
    database_close(&db);
    return db.failed || rows->failed ? 0 : count;
}

static void bind_row(sqlite3_stmt *insert, int at, row r)
{
    int64_t numbers[] = {
        2, r.rank, row_index(&r, 2), r.vertices, row_edges(&r), r.conjugates == 1, r.conjugates};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        sqlite3_bind_int64(insert, ++at, numbers[i]);
    sqlite3_bind_text(insert, at + 1, r.canonical.data, (int)r.canonical.size, SQLITE_STATIC);
    sqlite3_bind_text(insert, at + 2, r.graph.data, (int)r.graph.size, SQLITE_STATIC);
}

static bool append(sqlite3 *db, reader *in, int batch, size_t batches)
{
    buffer sql = {0};
    for (int i = 0; i < batch; i++)
        buffer_printf(&sql, "%s(?,?,?,?,?,?,?,?,?)", i ? "," : "INSERT INTO t VALUES ");
    sqlite3_stmt *insert = NULL;
    bool ok = sqlite3_prepare_v2(db, buffer_text(&sql), -1, &insert, NULL) == SQLITE_OK;
    for (; ok && batches > 0; batches--) {
        for (int i = 0; i < batch; i++)
            bind_row(insert, COLUMNS * i, row_get(in));
        ok = sqlite3_step(insert) == SQLITE_DONE && sqlite3_reset(insert) == SQLITE_OK;
    }
    sqlite3_finalize(insert);
    buffer_clear(&sql);
    return ok;
}

int main(int argc, char **argv)
{
    buffer rows = {0};
    size_t count = argc == 3 ? load(&rows, argv[1]) : 0;
    reader in = {span_of(&rows)};
    sqlite3 *db = NULL;
    double start = clock_now();
    bool ok =
        count &&
        sqlite3_open_v2(argv[2], &db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        NULL) == SQLITE_OK &&
        sqlite3_exec(
            db,
            "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
            "CREATE TABLE t (a, b, c, d, e, f, g, canonical, graph); BEGIN",
            NULL, NULL, NULL) == SQLITE_OK &&
        append(db, &in, ROWS_PER_INSERT, count / ROWS_PER_INSERT) &&
        append(db, &in, 1, count % ROWS_PER_INSERT) &&
        sqlite3_exec(db, "COMMIT", NULL, NULL, NULL) == SQLITE_OK;
    sqlite3_close(db);
    buffer_clear(&rows);
    if (ok)
        printf("%zu %f\n", count, clock_now() - start);
    return !ok;
}

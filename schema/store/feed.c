#include "schema/store/feed.h"

enum { CANONICAL, GRAPH, AMBIENT_RANK };

typedef struct {
    sqlite3_vtab base;
    const feed *source;
} feed_table;

typedef struct {
    sqlite3_vtab_cursor base;
    const feed *source;
    size_t at;
} feed_cursor;

static int connect_table(sqlite3 *handle, void *source, int argc, const char *const *argv,
                         sqlite3_vtab **made, char **message)
{
    (void)argc, (void)argv, (void)message;
    int result =
        sqlite3_declare_vtab(handle, "CREATE TABLE feed (canonical, graph, ambient_rank INTEGER)");
    feed_table *table = result == SQLITE_OK ? sqlite3_malloc(sizeof *table) : NULL;
    if (!table)
        return SQLITE_NOMEM;
    *table = (feed_table){.source = source};
    *made = &table->base;
    return SQLITE_OK;
}

static int disconnect_table(sqlite3_vtab *table)
{
    sqlite3_free(table);
    return SQLITE_OK;
}

static int plan_scan(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    (void)table;
    plan->estimatedCost = 1000;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **made)
{
    feed_cursor *cursor = sqlite3_malloc(sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    *cursor = (feed_cursor){.source = ((feed_table *)table)->source};
    *made = &cursor->base;
    return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *cursor)
{
    sqlite3_free(cursor);
    return SQLITE_OK;
}

static int rewind_cursor(sqlite3_vtab_cursor *cursor, int plan, const char *plan_text, int argc,
                         sqlite3_value **argv)
{
    (void)plan, (void)plan_text, (void)argc, (void)argv;
    ((feed_cursor *)cursor)->at = 0;
    return SQLITE_OK;
}

static int advance(sqlite3_vtab_cursor *cursor)
{
    ((feed_cursor *)cursor)->at++;
    return SQLITE_OK;
}

static int is_at_end(sqlite3_vtab_cursor *base)
{
    const feed_cursor *cursor = (const feed_cursor *)base;
    return cursor->at >= cursor->source->count;
}

static int give_rowid(sqlite3_vtab_cursor *cursor, sqlite3_int64 *rowid)
{
    *rowid = (sqlite3_int64)((feed_cursor *)cursor)->at;
    return SQLITE_OK;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *result, int column)
{
    const feed_cursor *cursor = (const feed_cursor *)base;
    const row *r = cursor->source->rows[cursor->at];
    span text = column == CANONICAL ? r->canonical : r->graph;
    if (column == AMBIENT_RANK)
        sqlite3_result_int64(result, row_ambient_rank(r, cursor->source->ambient_rank));
    else
        sqlite3_result_text(result, text.data, (int)text.size, SQLITE_STATIC);
    return SQLITE_OK;
}

void feed_attach(database *db, feed *source)
{
    static const sqlite3_module module = {.xConnect = connect_table,
                                          .xBestIndex = plan_scan,
                                          .xDisconnect = disconnect_table,
                                          .xOpen = open_cursor,
                                          .xClose = close_cursor,
                                          .xFilter = rewind_cursor,
                                          .xNext = advance,
                                          .xEof = is_at_end,
                                          .xColumn = give_column,
                                          .xRowid = give_rowid};
    if (sqlite3_create_module(db->handle, "internal_feed", &module, source) != SQLITE_OK)
        sql_fail(db);
}

/* The expression is the WHERE of a query on a table of one row, whose columns are computed when
 * SQLite asks for them. So `finite_index > 5 AND betti > 0` computes no homology of a small cover.
 */
#include "schema/where/where.h"

#include "schema/database/sql.h"
#include "schema/extension/extension.h"

#include <stdio.h>
#include <stdlib.h>

/* With no subquery there is no loop, so the expression's length bounds its steps. A step may be
 * quadratic in its texts, which may not grow far beyond the longest that the result gave. */
enum {
    LONGEST_EXPRESSION = 1 << 16,
    SPARE_TEXT_BYTES = 1 << 16,
    TEXT_GROWTH = 64,
    LONGEST_PATTERN = 200
};

/* So few that the statement by which our functions ask for an interrupt reaches the watch. */
enum { STEPS_BETWEEN_LOOKS = 4 };

enum { WHERE_INDEX = FILTER_VALUES, WHERE_LOG10, WHERE_COLUMNS };

typedef struct {
    result_filter filter;
    sqlite3_vtab table;
    sqlite3_vtab_cursor cursor;
    bool is_past_row;
    sqlite3 *handle;
    sqlite3_stmt *query;
    watch *watch;
    buffer allowed; /* the functions' names, each between two spaces */
    int selects;
    bool is_relative; /* it names something that depends on the whole group */
    filtered_result *result;
    stallings_status status;
    stallings_error fault; /* of a value, or why the expression is refused */
} where;

static where *owner(sqlite3_vtab *table)
{
    return (where *)(void *)((char *)table - offsetof(where, table));
}

static const char *name_of(int column)
{
    static const char *const more[] = {"is_normal", "graph", "finite_index", "monodromy_log10"};
    return column < COLUMN_COUNT ? column_name(column) : more[column - COLUMN_COUNT];
}

static int connect_table(sqlite3 *handle, void *context, int argc, const char *const *argv,
                         sqlite3_vtab **made, char **message)
{
    (void)argc, (void)argv, (void)message;
    buffer sql = {0};
    for (int i = 0; i < WHERE_COLUMNS; i++) {
        bool is_text =
            i == FILTER_GRAPH || (i < COLUMN_COUNT && column_type(i) != INVARIANT_IS_INTEGER);
        buffer_printf(&sql, "%s%s %s", i ? ", " : "CREATE TABLE result (", name_of(i),
                      is_text                          ? "TEXT"
                      : i == INVARIANT_MONODROMY_ORDER ? ""
                                                       : "NUMERIC");
    }
    buffer_add_text(&sql, ")");
    int code = sqlite3_declare_vtab(handle, buffer_text(&sql));
    buffer_clear(&sql);
    *made = &((where *)context)->table;
    return code;
}

static int leave_table(sqlite3_vtab *table)
{
    (void)table;
    return SQLITE_OK;
}

static int plan_scan(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    (void)table;
    plan->estimatedCost = 1;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **made)
{
    *made = &owner(table)->cursor;
    return SQLITE_OK;
}

static int rewind_cursor(sqlite3_vtab_cursor *cursor, int plan, const char *plan_text, int argc,
                         sqlite3_value **argv)
{
    (void)plan, (void)plan_text, (void)argc, (void)argv;
    owner(cursor->pVtab)->is_past_row = false;
    return SQLITE_OK;
}

static int pass_row(sqlite3_vtab_cursor *cursor)
{
    owner(cursor->pVtab)->is_past_row = true;
    return SQLITE_OK;
}

static int is_at_end(sqlite3_vtab_cursor *cursor)
{
    return owner(cursor->pVtab)->is_past_row;
}

static void give_value(sqlite3_context *out, where *w, int column, span text)
{
    bool is_integer = column == FILTER_IS_NORMAL ||
                      (column < COLUMN_COUNT && column_type(column) == INVARIANT_IS_INTEGER);
    sql_value value = is_integer ? sql_digits(text) : SQL_SPAN(text);
    size_t room = SPARE_TEXT_BYTES + TEXT_GROWTH * text.size;
    if (room > (size_t)sqlite3_limit(w->handle, SQLITE_LIMIT_LENGTH, -1))
        sqlite3_limit(w->handle, SQLITE_LIMIT_LENGTH, room < INT32_MAX ? (int)room : INT32_MAX);
    if (column == WHERE_LOG10)
        sqlite3_result_double(out, invariants_log10(text.data, text.size));
    else if (value.type == SQLITE_INTEGER)
        sqlite3_result_int64(out, value.integer);
    else
        sqlite3_result_text64(out, text.data, text.size, SQLITE_TRANSIENT, SQLITE_UTF8);
}

static int give_column(sqlite3_vtab_cursor *cursor, sqlite3_context *out, int column)
{
    where *w = owner(cursor->pVtab);
    span text = {0};
    if (column == WHERE_INDEX)
        sqlite3_result_int64(out, w->result->index);
    else
        w->status =
            w->result->value(&text, w->result,
                             column == WHERE_LOG10 ? INVARIANT_MONODROMY_ORDER : column, &w->fault);
    if (w->status == STALLINGS_OK && text.size)
        give_value(out, w, column, text);
    return w->status == STALLINGS_OK ? SQLITE_OK : SQLITE_ERROR;
}

static bool is_allowed(where *w, const char *function)
{
    char spaced[80];
    snprintf(spaced, sizeof spaced, " %s ", function);
    return strcasestr(buffer_text(&w->allowed), spaced) != NULL;
}

static int authorize(void *context, int action, const char *first, const char *second,
                     const char *schema, const char *trigger)
{
    (void)schema, (void)trigger;
    where *w = context;
    if (w->result)
        return SQLITE_OK; /* our own functions ask whether they are interrupted */
    if (action == SQLITE_FUNCTION && !is_allowed(w, second)) {
        error_format(
            &w->fault,
            "it calls %s(), which is an aggregate or does not depend on its arguments alone",
            second);
    } else if (action == SQLITE_READ && strcmp(first, "result") == 0) {
        w->filter.reads_graph |= strcmp(second, "graph") == 0;
        w->is_relative |=
            *second && strcmp(second, "betti") != 0 && strcmp(second, "homology") != 0;
        if (strcmp(second, "orbit_size") != 0 && strcmp(second, "fixed_by") != 0 &&
            strcmp(second, "ROWID") != 0)
            return SQLITE_OK;
        error_format(&w->fault, "%s is not known until a result has passed", second);
    } else if (action == SQLITE_FUNCTION || (action == SQLITE_SELECT && w->selects++ == 0)) {
        return SQLITE_OK;
    } else {
        error_format(&w->fault, "it may have no subquery, and read no table");
    }
    return SQLITE_DENY;
}

/* SQLite counts the functions of time as deterministic, though they can read the clock. */
static bool list_functions(where *w)
{
    sqlite3_stmt *names = NULL;
    sqlite3_prepare_v2(
        w->handle,
        "SELECT ' ' || group_concat(name, ' ') || ' ' FROM pragma_function_list"
        " WHERE flags & 0x800 AND name NOT IN ('date', 'time', 'datetime', 'julianday',"
        " 'strftime', 'unixepoch', 'timediff')",
        -1, &names, NULL);
    if (sqlite3_step(names) == SQLITE_ROW)
        buffer_add_text(&w->allowed, sql_column_text(names, 0));
    sqlite3_finalize(names);
    return w->allowed.size > 0;
}

/* An expression that parses both bare and in brackets cannot reach out of them. */
static bool compile(where *w, const char *open, const char *expression, const char *close,
                    stallings_error *error)
{
    buffer sql = {0};
    buffer_printf(&sql, "SELECT 1 FROM result WHERE %s%s\n%s", open, expression, close);
    sqlite3_finalize(w->query);
    w->selects = 0;
    const char *tail = "";
    bool ok = sqlite3_prepare_v2(w->handle, buffer_text(&sql), -1, &w->query, &tail) == SQLITE_OK &&
              w->query;
    if (!ok && strcmp(sqlite3_errmsg(w->handle), "no such column: betti_number") == 0)
        error_format(error, "the column of betti_number is called betti");
    else if (!ok)
        error_format(error, "%s",
                     w->fault.message[0] ? w->fault.message : sqlite3_errmsg(w->handle));
    else if (*tail || sqlite3_bind_parameter_count(w->query))
        ok = error_false(error, "it must be one expression, with no parameters");
    buffer_clear(&sql);
    return ok;
}

static int should_stop(void *context)
{
    where *w = context;
    return watch_ask(w->watch, "--where", -1, NULL) != STALLINGS_OK;
}

static stallings_status keeps(bool *is_kept, result_filter *filter, filtered_result *result,
                              stallings_error *error)
{
    where *w = (where *)filter;
    w->result = result;
    w->status = STALLINGS_OK;
    sqlite3_limit(w->handle, SQLITE_LIMIT_LENGTH, SPARE_TEXT_BYTES);
    int code = sqlite3_step(w->query);
    *is_kept = code == SQLITE_ROW;
    if (w->status != STALLINGS_OK) {
        error_format(error, "%s", w->fault.message);
    } else if (code != SQLITE_ROW && code != SQLITE_DONE) {
        error_format(error, "--where: %s", sqlite3_errmsg(w->handle));
        w->status = code == SQLITE_INTERRUPT ? STALLINGS_STOPPED
                    : code == SQLITE_NOMEM   ? STALLINGS_NO_MEMORY
                                             : STALLINGS_BAD_INPUT;
    }
    sqlite3_reset(w->query);
    return w->status;
}

static bool connect_to_nothing(where *w)
{
    static const sqlite3_module module = {.xConnect = connect_table,
                                          .xBestIndex = plan_scan,
                                          .xDisconnect = leave_table,
                                          .xOpen = open_cursor,
                                          .xClose = pass_row,
                                          .xFilter = rewind_cursor,
                                          .xNext = pass_row,
                                          .xEof = is_at_end,
                                          .xColumn = give_column};
    return extension_enable() &&
           sqlite3_open_v2(":memory:", &w->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                           NULL) == SQLITE_OK &&
           sqlite3_create_module(w->handle, "result", &module, w) == SQLITE_OK &&
           list_functions(w) &&
           sqlite3_exec(w->handle, "SELECT 1 FROM result WHERE 0", NULL, NULL, NULL) == SQLITE_OK;
}

result_filter *where_open(const census_spec *spec, stallings_error *error)
{
    if (strlen(spec->condition) > LONGEST_EXPRESSION)
        return error_set(error, NULL, "it is over the limit of %d bytes", LONGEST_EXPRESSION);
    where *w = calloc(1, sizeof *w);
    if (!w)
        return error_set(error, NULL, "out of memory");
    w->filter.keeps = keeps;
    w->watch = spec->watch;
    bool ok = connect_to_nothing(w) ||
              error_false(error, "SQLite cannot be set up for it: %s", sqlite3_errmsg(w->handle));
    if (ok) {
        /* Else a misspelt column in double quotes would be a text. */
        sqlite3_db_config(w->handle, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
        sqlite3_limit(w->handle, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, LONGEST_PATTERN);
        sqlite3_set_authorizer(w->handle, authorize, w);
    }
    if (ok && compile(w, "", spec->condition, "", error) &&
        compile(w, "(", spec->condition, ")", error)) {
        sqlite3_progress_handler(w->handle, STEPS_BETWEEN_LOOKS, should_stop, w);
        return &w->filter;
    }
    where_close(&w->filter);
    return NULL;
}

bool where_is_intrinsic(const result_filter *filter)
{
    return !((const where *)filter)->is_relative;
}

void where_close(result_filter *filter)
{
    where *w = (where *)filter;
    if (!w)
        return;
    sqlite3_finalize(w->query);
    sqlite3_close(w->handle);
    buffer_clear(&w->allowed);
    free(w);
}

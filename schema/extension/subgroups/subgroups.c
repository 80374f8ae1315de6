/* stallings_subgroups as a virtual table. */
#include "schema/extension/subgroups/subgroups.h"

#include "schema/extension/subgroups/columns.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sqlite3_vtab head;
    sqlite3 *db;
} subgroups_table;

typedef struct {
    sqlite3_vtab_cursor head;
    bool has_row;
    subgroup_cursor at;
} cursor;

static int connect(sqlite3 *db, void *data, int count, const char *const *arguments,
                   sqlite3_vtab **made, char **message)
{
    (void)data, (void)count, (void)arguments, (void)message;
    buffer sql = {0};
    columns_declare(&sql);
    int code = sql.failed ? SQLITE_NOMEM : sqlite3_declare_vtab(db, buffer_text(&sql));
    buffer_clear(&sql);
    subgroups_table *t = code == SQLITE_OK ? calloc(1, sizeof *t) : NULL;
    if (!t)
        return code == SQLITE_OK ? SQLITE_NOMEM : code;
    sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    t->db = db;
    *made = &t->head;
    return SQLITE_OK;
}

static int disconnect(sqlite3_vtab *t)
{
    free(t);
    return SQLITE_OK;
}

static int fail(sqlite3_vtab *t, int code, const char *why)
{
    sqlite3_free(t->zErrMsg);
    t->zErrMsg = code == SQLITE_INTERRUPT ? NULL : sqlite3_mprintf("stallings_subgroups: %s", why);
    return code;
}

/* The share of the rows that a constraint is taken to leave, or 0 if it skips none. */
static double selectivity(int column, int op)
{
    bool is_range = op == SQLITE_INDEX_CONSTRAINT_GT || op == SQLITE_INDEX_CONSTRAINT_GE ||
                    op == SQLITE_INDEX_CONSTRAINT_LT || op == SQLITE_INDEX_CONSTRAINT_LE;
    if (column != SUBGROUPS_NUMBER && column != SUBGROUPS_LINE && column != SUBGROUPS_INDEX)
        return 0;
    if (op != SQLITE_INDEX_CONSTRAINT_EQ)
        return is_range ? 0.25 : 0;
    return column == SUBGROUPS_NUMBER ? 1e-9 : column == SUBGROUPS_LINE ? 1e-3 : 0.1;
}

/* The job is the first argument. For each later one, the plan's text has its column and operator.
 */
static int plan(sqlite3_vtab *t, sqlite3_index_info *info)
{
    (void)t;
    char *text = info->idxStr = sqlite3_malloc(2 * info->nConstraint + 1);
    if (!text)
        return SQLITE_NOMEM;
    info->needToFreeIdxStr = true;
    int arguments = 1;
    bool names_job = false;
    bool has_job = false;
    double rows = 1e9;
    for (int i = 0; i < info->nConstraint; i++) {
        const struct sqlite3_index_constraint *c = &info->aConstraint[i];
        bool is_job = c->iColumn == SUBGROUPS_JOB && c->op == SQLITE_INDEX_CONSTRAINT_EQ;
        names_job |= is_job;
        if (c->usable && is_job && !has_job) {
            info->aConstraintUsage[i] = (struct sqlite3_index_constraint_usage){1, true};
            has_job = true;
        } else if (c->usable && selectivity(c->iColumn, c->op) > 0) {
            info->aConstraintUsage[i] = (struct sqlite3_index_constraint_usage){++arguments, true};
            rows *= selectivity(c->iColumn, c->op);
            *text++ = (char)c->iColumn;
            *text++ = (char)c->op;
        }
    }
    *text = '\0';
    /* SQLite also asks about each term of an OR by itself, so only a plan that it runs may fail. */
    if (!has_job) {
        memset(info->aConstraintUsage, 0,
               (size_t)info->nConstraint * sizeof *info->aConstraintUsage);
        info->estimatedCost = 1e99;
        return names_job ? SQLITE_CONSTRAINT : SQLITE_OK;
    }
    info->idxNum = info->orderByConsumed =
        info->nOrderBy == 1 && info->aOrderBy->iColumn == SUBGROUPS_NUMBER && !info->aOrderBy->desc;
    info->estimatedRows = (sqlite3_int64)fmax(rows, 1);
    info->estimatedCost = rows + 1000;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *t, sqlite3_vtab_cursor **made)
{
    (void)t;
    cursor *c = calloc(1, sizeof *c);
    *made = (sqlite3_vtab_cursor *)c;
    return c ? SQLITE_OK : SQLITE_NOMEM;
}

static int close_cursor(sqlite3_vtab_cursor *c)
{
    cursor_clear(&((cursor *)c)->at);
    free(c);
    return SQLITE_OK;
}

static int conclude(cursor *c)
{
    const read_job *j = &c->at.job;
    return j->code == SQLITE_OK ? SQLITE_OK : fail(c->head.pVtab, j->code, j->error.message);
}

/* Compares as SQLite does with an INTEGER column: NULL meets nothing, and text is above any number.
 * No row has a value near the ends of the range, so those are clamped. */
static void narrow(bounds *b, int op, sqlite3_value *value)
{
    const int64_t far = INT64_MAX - 1024;
    int type = sqlite3_value_numeric_type(value);
    double real =
        type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_value_double(value) : INFINITY;
    int64_t below = real >= (double)far      ? far
                    : real <= (double)-far   ? -far
                    : type == SQLITE_INTEGER ? sqlite3_value_int64(value)
                                             : (int64_t)floor(real);
    int64_t above = below + (type == SQLITE_FLOAT && floor(real) != real);
    bounds met = {
        op == SQLITE_INDEX_CONSTRAINT_GT                                       ? below + 1
        : op == SQLITE_INDEX_CONSTRAINT_GE || op == SQLITE_INDEX_CONSTRAINT_EQ ? above
                                                                               : INT64_MIN,
        op == SQLITE_INDEX_CONSTRAINT_LT                                       ? above - 1
        : op == SQLITE_INDEX_CONSTRAINT_LE || op == SQLITE_INDEX_CONSTRAINT_EQ ? below
                                                                               : INT64_MAX};
    if (type == SQLITE_NULL)
        met = (bounds){1, 0};
    b->least = met.least > b->least ? met.least : b->least;
    b->most = met.most < b->most ? met.most : b->most;
}

static int start(sqlite3_vtab_cursor *head, int is_in_order, const char *text, int count,
                 sqlite3_value **values)
{
    cursor *c = (cursor *)head;
    read_job *j = &c->at.job;
    c->has_row = false;
    if (count == 0)
        return fail(head->pVtab, SQLITE_ERROR, "give it a job's id, as in stallings_subgroups(1)");
    int type = sqlite3_value_numeric_type(values[0]);
    if (type != SQLITE_INTEGER)
        return type == SQLITE_NULL
                   ? SQLITE_OK
                   : fail(head->pVtab, SQLITE_ERROR, "a job's id is a whole number");
    if (!j->is_open || j->id != sqlite3_value_int64(values[0])) {
        cursor_clear(&c->at);
        read_job_open(j, ((subgroups_table *)head->pVtab)->db, sqlite3_value_int64(values[0]));
    }
    const bounds any = {INT64_MIN, INT64_MAX};
    wanted_rows w = {any, any, any, is_in_order};
    for (int i = 1; i < count; i++, text += 2)
        narrow(*text == SUBGROUPS_NUMBER ? &w.number
               : *text == SUBGROUPS_LINE ? &w.line
                                         : &w.index,
               text[1], values[i]);
    if (w.number.least <= w.number.most && w.line.least <= w.line.most &&
        w.index.least <= w.index.most)
        c->has_row = j->is_packed ? packed_scan_start(&c->at.packed, j, w)
                                  : plain_scan_start(&c->at.plain, j, w);
    return conclude(c);
}

static int next(sqlite3_vtab_cursor *head)
{
    cursor *c = (cursor *)head;
    read_job *j = &c->at.job;
    c->has_row =
        j->is_packed ? packed_scan_next(&c->at.packed, j) : plain_scan_next(&c->at.plain, j);
    return conclude(c);
}

static int is_at_end(sqlite3_vtab_cursor *c)
{
    return !((cursor *)c)->has_row;
}

static int give_column(sqlite3_vtab_cursor *head, sqlite3_context *result, int column)
{
    columns_give(result, &((cursor *)head)->at, column);
    return conclude((cursor *)head);
}

/* SQLite tells rows apart by this when it takes the terms of an OR one by one. */
static int give_rowid(sqlite3_vtab_cursor *c, sqlite3_int64 *rowid)
{
    *rowid = cursor_number(&((cursor *)c)->at);
    return SQLITE_OK;
}

int subgroups_register(sqlite3 *db)
{
    static const sqlite3_module module = {.xConnect = connect,
                                          .xBestIndex = plan,
                                          .xDisconnect = disconnect,
                                          .xOpen = open_cursor,
                                          .xClose = close_cursor,
                                          .xFilter = start,
                                          .xNext = next,
                                          .xEof = is_at_end,
                                          .xColumn = give_column,
                                          .xRowid = give_rowid};
    return sqlite3_create_module(db, "stallings_subgroups", &module, NULL);
}

/* A job and its totals as JSON. */
#include "client/common/answer.h"
#include "client/common/quoting.h"
#include "client/jobs/group_lines.h"
#include "client/jobs/totals.h"
#include "core/search/problem/problem.h"
#include "schema/job/job_json.h"
#include "schema/store/covers.h"

#include <inttypes.h>
#include <stdio.h>

/* A column that the file's format lacks is null. */
static void print_options(const database *db, sqlite3_stmt *values)
{
    buffer text = {0};
    for (const job_option *o = job_options; o->column; o++) {
        int column = job_option_column(db, values, 1, o);
        int type = column < 0 ? SQLITE_NULL : sqlite3_column_type(values, column);
        buffer_printf(&text, ",\"%s\":", o->column);
        if (type == SQLITE_INTEGER)
            buffer_add_text(&text, sql_column_text(values, column));
        else if (type == SQLITE_NULL || type == SQLITE_BLOB)
            buffer_add_text(&text, "null");
        else
            quote_for_json(&text, sql_column_span(values, column));
    }
    fputs(buffer_text(&text), stdout);
    buffer_clear(&text);
}

static void print_presentation(const census_spec *spec)
{
    index_problem p;
    buffer text = {0};
    if (index_problem_read(&p, spec, NULL, NULL, NULL) == STALLINGS_OK) {
        presentation_write(&text, &p.group);
        printf(",\"presentation\":\"%s\"", buffer_text(&text));
    }
    index_problem_clear(&p);
    buffer_clear(&text);
}

static void append_values(buffer *out, column_set set, span values)
{
    for (int i = 0; i < COLUMN_COUNT; i++) {
        if (!(set >> i & 1))
            continue;
        span value = cover_next_value(&values);
        buffer_printf(out, ",\"%s\":", column_name(i));
        if (column_type(i) == INVARIANT_IS_WORD)
            quote_for_json(out, value);
        else
            buffer_add(out, value.data, value.size);
        if (i == INVARIANT_MONODROMY_ORDER)
            buffer_printf(out, ",\"monodromy_log10\":%.15g",
                          invariants_log10(value.data, value.size));
    }
}

static void print_cover_sums(database *db, const job *j)
{
    column_set set = census_columns(&j->spec);
    buffer text = {0};
    buffer values = {0};
    fputs(",\"by_invariants\":[", stdout);
    sqlite3_stmt *sums = cover_sums_query(db, j->id);
    for (const char *between = ""; sql_next(db, sums); between = ",") {
        cover_cell cell = cover_cell_at(&text, sums, 0);
        buffer_reset(&values);
        append_values(&values, set, cell.invariants);
        printf("%s{\"finite_index\":%" PRIu32 "%s,\"count\":%" PRId64 "}", between, cell.index,
               buffer_text(&values), cell.count);
    }
    putchar(']');
    buffer_clear(&text);
    buffer_clear(&values);
}

void job_print_json(database *db, const job *j, bool lists_groups)
{
    sqlite3_stmt *object = job_query_json(db, j);
    if (!sql_next(db, object)) {
        fputs("null", stdout);
        return;
    }
    print_as_utf8(sql_column_text(object, 0));
    print_options(db, object);
    if (j->is_sound && j->spec.relators)
        print_presentation(&j->spec);
    if (j->state == JOB_DONE && j->is_sound && census_columns(&j->spec))
        print_cover_sums(db, j);
    if (j->spec.has_groups && lists_groups) {
        fputs(",\"unfinished\":", stdout);
        groups_print_json(db, j);
    }
    putchar('}');
    sqlite3_reset(object);
}

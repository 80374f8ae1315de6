/* The formats that give the columns of `subgroups` and `covers`: CSV and JSON Lines. */
#include "client/common/command.h"
#include "client/common/quoting.h"
#include "client/export/formats.h"

#include <inttypes.h>

static void add_span(buffer *out, span text)
{
    buffer_add(out, text.data, text.size);
}

/* Whatever the column holds, only digits are written. */
static void add_number(buffer *out, sqlite3_stmt *query, int column, const char *null)
{
    char digits[sizeof "18446744073709551615"];
    char *start = digits + sizeof digits;
    uint64_t n = (uint64_t)sqlite3_column_int64(query, column);
    if (n == 0 && sqlite3_column_type(query, column) == SQLITE_NULL) {
        buffer_add_text(out, null);
        return;
    }
    do
        *--start = (char)('0' + n % 10);
    while (n /= 10);
    buffer_add(out, start, (size_t)(digits + sizeof digits - start));
}

static void start_csv(exporter *e)
{
    for (int column = 0; column < STORED_COLUMNS; column++)
        buffer_printf(&e->out, "%s%s", column ? "," : "", export_column_name(e, column));
    if (census_has_covers(&e->job->spec))
        buffer_add_text(&e->out, ",line,name");
    export_value_names(e);
    buffer_add_text(&e->out, "\n");
}

static void add_csv_cover(exporter *e, const exported *x)
{
    buffer_printf(&e->out, ",%" PRId64 ",", x->row.line);
    if (x->name.size)
        quote_for_csv(&e->out, x->name);
    export_values(e, x, &values_in_csv);
}

static bool add_csv(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    for (int column = 0; column < STORED_CANONICAL; column++) {
        add_number(&e->out, x->query, column, "");
        buffer_add_text(&e->out, ",");
    }
    buffer_add_text(&e->out, "\"");
    add_span(&e->out, x->row.canonical);
    buffer_add_text(&e->out, "\",\"");
    add_span(&e->out, x->row.graph);
    buffer_add_text(&e->out, "\"");
    if (census_has_covers(&e->job->spec))
        add_csv_cover(e, x);
    buffer_add_text(&e->out, "\n");
    return true;
}

static bool add_jsonl(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    for (int column = 0; column < STORED_CANONICAL; column++) {
        buffer_add_text(&e->out, column ? ",\"" : "{\"");
        buffer_add_text(&e->out, export_column_name(e, column));
        buffer_add_text(&e->out, "\":");
        if (column == STORED_IS_NORMAL)
            buffer_add_text(&e->out, sqlite3_column_int(x->query, column) ? "true" : "false");
        else
            add_number(&e->out, x->query, column, "null");
    }
    buffer_add_text(&e->out, ",\"canonical\":\"");
    add_span(&e->out, x->row.canonical);
    buffer_add_text(&e->out, "\",\"graph\":");
    add_span(&e->out, x->row.graph);
    if (census_has_covers(&e->job->spec)) {
        buffer_printf(&e->out, ",\"line\":%" PRId64 ",\"name\":%s", x->row.line,
                      x->name.size ? "" : "null");
        if (x->name.size)
            quote_for_json(&e->out, x->name);
        export_values(e, x, &values_in_json);
    }
    buffer_add_text(&e->out, "}\n");
    return true;
}

const export_format export_csv = {"csv", start_csv, add_csv, NULL};
const export_format export_jsonl = {"jsonl", NULL, add_jsonl, NULL};

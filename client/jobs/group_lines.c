#include "client/jobs/group_lines.h"

#include "client/common/quoting.h"
#include "schema/program/amount.h"

#include <inttypes.h>

enum { MOST_NAMED = 10, LONGEST_NAME = 60 };

void group_describe(buffer *out, sqlite3_stmt *group)
{
    span name = sql_column_span(group, GROUP_NAME);
    quote_plainly(out, (span){name.data, name.size < LONGEST_NAME ? name.size : LONGEST_NAME});
    buffer_printf(out, name.size ? " (line %lld)" : "line %lld",
                  sqlite3_column_int64(group, GROUP_LINE));
}

void groups_print_stopped(FILE *out, const char *indent, database *db, const job *j)
{
    int64_t stopped = 0;
    buffer line = {0};
    for (sqlite3_stmt *groups = groups_list_left(db, j->id); sql_next(db, groups);) {
        const char *state = sql_column_text(groups, GROUP_STATE);
        if (strcmp(state, "unfinished") == 0 || ++stopped > MOST_NAMED)
            continue;
        buffer_reset(&line);
        group_describe(&line, groups);
        buffer_printf(&line, " %s after %s", state,
                      amount_of_seconds(sqlite3_column_double(groups, GROUP_SECONDS)).text);
        span error = sql_column_span(groups, GROUP_ERROR);
        buffer_add_text(&line, error.size ? ": " : "");
        quote_plainly(&line, error);
        fprintf(out, "%s%s\n", indent, buffer_text(&line));
    }
    if (stopped > MOST_NAMED)
        fprintf(out, "%sand %s more, which group_states and --format json give\n", indent,
                amount_exact(stopped - MOST_NAMED).text);
    buffer_clear(&line);
}

void groups_print_json(database *db, const job *j)
{
    static const struct {
        const char *key;
        int column;
    } texts[] = {{"name", GROUP_NAME}, {"state", GROUP_STATE}, {"error", GROUP_ERROR}};
    buffer item = {0};
    putchar('[');
    for (sqlite3_stmt *groups = groups_list_left(db, j->id); sql_next(db, groups);) {
        const char *between = item.size ? "," : "";
        buffer_reset(&item);
        buffer_printf(&item, "%s{\"line\":%lld", between, sqlite3_column_int64(groups, GROUP_LINE));
        for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
            span text = sql_column_span(groups, texts[i].column);
            buffer_printf(&item, ",\"%s\":%s", texts[i].key, text.size ? "" : "null");
            if (text.size)
                quote_for_json(&item, text);
        }
        printf("%s}", buffer_text(&item));
    }
    putchar(']');
    buffer_clear(&item);
}

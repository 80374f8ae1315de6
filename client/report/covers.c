/* Totals by invariant and by group: the commonest values, as bars. */
#include "client/report/sections.h"
#include "schema/program/amount.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_BARS = 25 };

static void add_bars(buffer *out, database *db, const job *j, const char *by, sqlite3_stmt *query)
{
    buffer_printf(out,
                  "<section>\n<h2>%s by %s</h2>\n<div class=\"scroll\" tabindex=\"0\"><table "
                  "class=\"bars\">\n"
                  "<thead><tr><th>%s</th><th>log scale</th><th>%s</th></tr></thead>\n<tbody>\n",
                  j->state == JOB_DONE ? "Totals" : "Partial totals", by, by,
                  spec_counted(&j->spec));
    int64_t labels = 0;
    while (sql_next(db, query)) {
        int64_t count = sqlite3_column_int64(query, BAR_COUNT);
        labels = sqlite3_column_int64(query, BAR_LABELS);
        buffer_add_text(out, "<tr><td>");
        html_text(out, sql_column_text(query, BAR_LABEL));
        buffer_printf(out, "</td><td><div style=\"width: %.1f%%\"></div></td><td>%s</td></tr>\n",
                      100 * log(2 * fmax(1, (double)count)) /
                          log(2 * fmax(1, sqlite3_column_double(query, BAR_GREATEST))),
                      amount_exact(count).text);
    }
    buffer_add_text(out, "</tbody>\n</table></div>\n");
    if (labels > MOST_BARS)
        buffer_printf(out,
                      "<p class=\"note\">The %d largest of %s. The view <code>cover_counts</code> "
                      "has all.</p>\n",
                      MOST_BARS, amount_exact(labels).text);
    buffer_add_text(out, "</section>\n");
}

void report_covers(buffer *out, database *db, const job *j)
{
    column_set set = census_columns(&j->spec);
    for (int i = 0; i < COLUMN_COUNT; i++) {
        if (!(set >> i & 1) || i == COLUMN_QUOTIENT)
            continue;
        add_bars(out, db, j, column_name(i), summary_by_column(db, j->id, i, MOST_BARS));
        if (i == INVARIANT_HOMOLOGY)
            add_bars(out, db, j, "betti",
                     summary_by_column(db, j->id, INVARIANT_BETTI_NUMBER, MOST_BARS));
    }
    if (j->spec.has_groups)
        add_bars(out, db, j, "group", summary_by_group(db, j->id, MOST_BARS));
}

/* Totals by invariant and by group: the commonest values, as bars. */
#include "client/report/sections.h"
#include "schema/program/amount.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { MOST_BARS = 25 };

/* The query gives a label, its count, how many labels there are in all, and the greatest count. */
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
        int64_t count = sqlite3_column_int64(query, 1);
        labels = sqlite3_column_int64(query, 2);
        buffer_add_text(out, "<tr><td>");
        html_text(out, sql_column_text(query, 0));
        buffer_printf(out, "</td><td><div style=\"width: %.1f%%\"></div></td><td>%s</td></tr>\n",
                      100 * log(2 * fmax(1, (double)count)) /
                          log(2 * fmax(1, sqlite3_column_double(query, 3))),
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

/* `sql` is room for the statement, which is cached by its address. Numbers stand in their order. */
static void add_column(buffer *out, database *db, const job *j, char sql[512], const char *column,
                       bool is_number)
{
    snprintf(
        sql, 512,
        "SELECT * FROM (SELECT %s AS label, sum(count) AS n, count(*) OVER (), max(sum(count)) "
        "OVER () "
        "FROM cover_counts WHERE job_id = ? GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ?) ORDER BY %s",
        column, is_number ? "label" : "n DESC, label");
    add_bars(out, db, j, column, sql_query(db, sql, SQL_INT(j->id), SQL_INT(MOST_BARS)));
}

void report_covers(buffer *out, database *db, const job *j)
{
    static char sql[INVARIANT_COUNT + 1][512];
    invariant_set set = spec_invariants(&j->spec);
    for (int i = 0; i < INVARIANT_COUNT; i++) {
        if (!(set >> i & 1))
            continue;
        add_column(out, db, j, sql[i], invariant_table[i].name,
                   invariant_table[i].type == INVARIANT_IS_INTEGER);
        if (i == INVARIANT_HOMOLOGY)
            add_column(out, db, j, sql[INVARIANT_COUNT], "betti", true);
    }
    if (j->spec.has_groups)
        add_bars(
            out, db, j, "group",
            sql_query(
                db,
                "SELECT coalesce((SELECT name FROM job_groups AS g WHERE g.job_id = ?1 AND g.line "
                "= c.line), 'line ' || line),"
                " sum(count), count(*) OVER (), max(sum(count)) OVER () FROM cover_counts AS c "
                "WHERE job_id = ?1 GROUP BY line ORDER BY 2 DESC, line LIMIT ?2",
                SQL_INT(j->id), SQL_INT(MOST_BARS)));
}

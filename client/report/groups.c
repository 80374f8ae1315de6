/* The states of a job's groups, and what share of them maps onto each target. */
#include "schema/job/groups.h"
#include "client/report/sections.h"
#include "schema/program/amount.h"

#include <inttypes.h>

enum { MOST_GROUPS_NAMED = 100 };

static void add_cell(buffer *out, const char *text)
{
    buffer_add_text(out, "<td>");
    html_text(out, text);
    buffer_add_text(out, "</td>");
}

static void add_groups_left(buffer *out, database *db, const job *j, int64_t count)
{
    buffer_add_text(out, "<div class=\"scroll\" tabindex=\"0\"><table "
                         "class=\"list\">\n<thead><tr><th>line</th><th>name</th>"
                         "<th>state</th><th>time</th><th>error</th></tr></thead>\n<tbody>\n");
    sqlite3_stmt *left = summary_groups_left(db, j->id, MOST_GROUPS_NAMED);
    while (sql_next(db, left)) {
        buffer_add_text(out, "<tr>");
        for (int i = GROUP_LINE; i <= GROUP_ERROR; i++)
            add_cell(out, i == GROUP_SECONDS
                              ? amount_of_seconds(sqlite3_column_double(left, i)).text
                              : sql_column_text(left, i));
        buffer_add_text(out, "</tr>\n");
    }
    buffer_add_text(out, "</tbody>\n</table></div>\n");
    if (count > MOST_GROUPS_NAMED)
        buffer_printf(out,
                      "<p class=\"note\">%d of the %s that are not done. The view "
                      "<code>group_states</code> has all.</p>\n",
                      MOST_GROUPS_NAMED, amount_exact(count).text);
}

static void add_share(buffer *out, int64_t part, int64_t whole)
{
    buffer_printf(out, "<td>%s</td><td>%.1f%%</td>", amount_exact(part).text,
                  100 * (double)part / (double)(whole ? whole : 1));
}

void report_groups(buffer *out, database *db, const job *j)
{
    static const char *const states[GROUP_STATES] = {"unfinished", "done", "paused", "failed"};
    if (!j->spec.has_groups || !j->has_list)
        return;
    group_counts counts = groups_count(db, j);
    buffer_printf(out, "<h2>Groups</h2>\n<p>%s of %s done",
                  amount_exact(counts.in[GROUP_DONE]).text, amount_exact(counts.all).text);
    for (int state = 0; state < GROUP_STATES; state++)
        if (state != GROUP_DONE && counts.in[state])
            buffer_printf(out, ", %s %s", amount_exact(counts.in[state]).text, states[state]);
    int64_t left = counts.all - counts.in[GROUP_DONE];
    buffer_printf(out, ".%s</p>\n",
                  left ? " The results of a group that is done are complete." : "");
    if (left && db->format >= 3)
        add_groups_left(out, db, j, left);
}

static void add_target(buffer *out, sqlite3_stmt *target, int64_t groups, bool has_betti)
{
    buffer_add_text(out, "<tr>");
    add_cell(out, sql_column_text(target, TARGET_NAME));
    add_cell(out, amount_exact(sqlite3_column_int64(target, TARGET_ORDER)).text);
    add_cell(out, amount_exact(sqlite3_column_int64(target, TARGET_KERNELS)).text);
    add_share(out, sqlite3_column_int64(target, TARGET_GROUPS), groups);
    if (has_betti) {
        add_share(out, sqlite3_column_int64(target, TARGET_POSITIVE_GROUPS), groups);
        add_share(out, sqlite3_column_int64(target, TARGET_POSITIVE_KERNELS),
                  sqlite3_column_int64(target, TARGET_KERNELS));
    }
    buffer_add_text(out, "</tr>\n");
}

void report_targets(buffer *out, database *db, const job *j)
{
    int64_t groups = groups_count(db, j).in[GROUP_DONE];
    bool has_betti = census_columns(&j->spec) & INVARIANTS_OF_RELATORS;
    if (!census_has_targets(&j->spec) || !j->total || !groups)
        return;
    buffer_printf(
        out,
        "<h2>Targets</h2>\n<div class=\"scroll\" "
        "tabindex=\"0\"><table>\n<thead><tr><th>target</th><th>order</th>"
        "<th>%s</th><th colspan=\"2\">groups that map onto it</th>%s</tr></thead>\n<tbody>\n",
        spec_counted(&j->spec),
        has_betti ? "<th colspan=\"2\">groups with a kernel of positive Betti number</th><th "
                    "colspan=\"2\">such kernels</th>"
                  : "");
    for (sqlite3_stmt *rows = summary_targets(db, j); sql_next(db, rows);)
        add_target(out, rows, groups, has_betti);
    buffer_printf(out,
                  "</tbody>\n</table></div>\n<p class=\"note\">Of the %s group%s done. A target "
                  "that none maps onto is left out.%s</p>\n",
                  amount_exact(groups).text, groups == 1 ? " that is" : "s that are",
                  has_betti ? ""
                            : " With <code>--invariants betti_number</code> this also gives the "
                              "share with positive Betti number.");
}

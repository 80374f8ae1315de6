/* Totals as tables and as bar charts on a logarithmic scale. Across, a chart is laid out in percent
 * and down in pixels, so that it fits any width while its text keeps its size. */
#include "client/report/sections.h"

#include "schema/program/amount.h"
#include "schema/store/totals.h"

#include <inttypes.h>
#include <math.h>

enum { CHART_TOP = 26, CHART_BASE = 208, MOST_GRID_LINES = 9, MOST_SLOTS = 300, INFINITE = -1 };

/* The floor of the chart lies this far below 1, so that a count of 1 has a bar. */
static const double decades_below_one = 0.4;

typedef struct {
    int64_t value; /* an index or a rank, or INFINITE */
    int64_t count, weight;
} bar;

typedef struct {
    const char *by, *counted;
    bool is_weighed; /* classes, with the subgroups in them */
    const bar *bars; /* in increasing order, INFINITE last */
    int64_t count;
} series;

static amount label_of(const bar *b)
{
    return b->value == INFINITE ? (amount){"infinite"} : amount_exact(b->value);
}

static double height_of(double decades, int top)
{
    return (CHART_BASE - CHART_TOP) * (decades + decades_below_one) / (top + decades_below_one);
}

/* Returns the power of ten at the top. */
static int add_grid(buffer *out, const series *s)
{
    int top = 1;
    for (int64_t i = 0; i < s->count; i++)
        while (pow(10, top) < (double)s->bars[i].count)
            top++;
    int step = 1 + top / MOST_GRID_LINES;
    top += (step - top % step) % step;
    for (int power = 0; power <= top; power += step) {
        double y = CHART_BASE - height_of(power, top);
        buffer_printf(out,
                      "<line x1=\"10%%\" x2=\"100%%\" y1=\"%.1f\" y2=\"%.1f\"/>"
                      "<text x=\"9%%\" y=\"%.1f\" text-anchor=\"end\">%s",
                      y, y, y + 4, power ? "10" : "1");
        if (power > 1)
            buffer_printf(out, "<tspan dy=\"-5\" font-size=\"9\">%d</tspan>", power);
        buffer_add_text(out, "</text>\n");
    }
    return top;
}

/* Bars stand at their values, so that gaps show, unless those are too far apart to draw. */
static int64_t slot_of(const series *s, int64_t i)
{
    const bar *last = &s->bars[s->count - 1];
    last -= last->value == INFINITE && s->count > 1;
    if (i == 0 || s->bars[0].value < 0 || last->value - s->bars[0].value > MOST_SLOTS)
        return i;
    int64_t span_of_values = last->value - s->bars[0].value;
    if (s->bars[i].value == INFINITE)
        return span_of_values + 1 + span_of_values / 12;
    return s->bars[i].value - s->bars[0].value;
}

/* Labels are chosen from the right, so that the last bar has one, and spaced for a phone. */
static void add_bars(buffer *out, const series *s, int top)
{
    double width = 100 / fmax(4, (double)slot_of(s, s->count - 1) + 1);
    double free_below = INFINITY;
    for (int64_t i = s->count - 1; i >= 0; i--) {
        const bar *b = &s->bars[i];
        double middle = width * ((double)slot_of(s, i) + 0.5);
        double height = height_of(log10(fmax(1, (double)b->count)), top);
        amount label = label_of(b);
        buffer_printf(out,
                      "<rect%s x=\"%.3f%%\" y=\"%.1f\" width=\"%.3f%%\" height=\"%.1f\">"
                      "<title>%s %s: %s</title></rect>\n",
                      b->value == INFINITE ? " class=\"infinite\"" : "", middle - 0.4 * width,
                      CHART_BASE - height, 0.8 * width, height, s->by, label.text,
                      amount_exact(b->count).text);
        double half = 0.7 + 1.3 * (b->value == INFINITE ? 2 : (double)strlen(label.text));
        if (middle + half > free_below)
            continue;
        buffer_printf(out, "<text x=\"%.3f%%\" y=\"%d\" text-anchor=\"middle\">%s</text>\n", middle,
                      CHART_BASE + 16, b->value == INFINITE ? "&#x221e;" : label.text);
        free_below = middle - half;
    }
}

static void add_chart(buffer *out, const series *s)
{
    buffer_printf(out,
                  "<svg class=\"chart\" role=\"img\" aria-label=\"Bar chart of %s by %s\">\n"
                  "<text y=\"12\">%s, log scale</text>\n"
                  "<text x=\"54%%\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                  s->counted, s->by, s->counted, CHART_BASE + 34, s->by);
    int top = add_grid(out, s);
    buffer_add_text(out, "<svg x=\"11%\" width=\"86%\">\n");
    add_bars(out, s, top);
    buffer_add_text(out, "</svg>\n</svg>\n");
}

static void add_row(buffer *out, const series *s, const char *label, const bar *b)
{
    buffer_printf(out, "<tr><td>%s</td><td>%s</td>", label, amount_exact(b->count).text);
    if (s->is_weighed)
        buffer_printf(out, "<td>%s</td>", amount_exact(b->weight).text);
    buffer_add_text(out, "</tr>\n");
}

static void add_table(buffer *out, const series *s, const bar *sum, bool is_done)
{
    buffer_printf(out,
                  "<div class=\"scroll\" tabindex=\"0\"><table>\n"
                  "<thead><tr><th>%s</th><th>%s</th>%s</tr></thead>\n<tbody>\n",
                  s->by, s->counted, s->is_weighed ? "<th>subgroups in them</th>" : "");
    for (int64_t i = 0; i < s->count; i++)
        add_row(out, s, label_of(&s->bars[i]).text, &s->bars[i]);
    buffer_add_text(out, "</tbody>\n<tfoot>");
    add_row(out, s, is_done ? "total" : "so far", sum);
    buffer_add_text(out, "</tfoot>\n</table></div>\n");
}

static void add_section(buffer *out, database *db, const job *j, bool by_rank)
{
    sqlite3_stmt *rows = totals_by(db, j->id, by_rank);
    buffer bars = {0};
    bar sum = {.count = j->total};
    while (sql_next(db, rows)) {
        bar b = {sqlite3_column_type(rows, 0) == SQLITE_NULL ? INFINITE
                                                             : sqlite3_column_int64(rows, 0),
                 sqlite3_column_int64(rows, 1), sqlite3_column_int64(rows, 2)};
        buffer_add(&bars, &b, sizeof b);
        if (__builtin_add_overflow(sum.weight, b.weight, &sum.weight))
            sql_fail_because(db, "the totals overflow; see `stallings verify`");
    }
    series s = {by_rank                            ? "rank"
                : j->spec.kind == CENSUS_QUOTIENTS ? "order"
                                                   : "index",
                spec_counted(&j->spec), j->spec.kind == CENSUS_INDEX && j->spec.up_to_conjugacy,
                (const void *)bars.data, (int64_t)(bars.size / sizeof(bar))};
    buffer_printf(out, "<section>\n<h2>%s by %s</h2>\n",
                  j->state == JOB_DONE ? "Totals" : "Partial totals", s.by);
    if (bars.data && s.count) {
        add_chart(out, &s);
        add_table(out, &s, &sum, j->state == JOB_DONE);
    }
    buffer_add_text(out, "</section>\n");
    out->failed |= bars.failed;
    buffer_clear(&bars);
}

void report_totals(buffer *out, database *db, const job *j)
{
    if (j->total == 0) {
        buffer_printf(out, "<h2>Totals</h2>\n<p class=\"note\">%s</p>\n",
                      j->state == JOB_DONE ? j->spec.kind == CENSUS_QUOTIENTS
                                                 ? "No quotient meets the job's conditions."
                                                 : "No subgroup meets the job's conditions."
                                           : "Nothing has been counted.");
        return;
    }
    buffer_add_text(out, "<div class=\"totals\">\n");
    add_section(out, db, j, false);
    if (!census_takes_groups(&j->spec))
        add_section(out, db, j, true);
    if (census_has_covers(&j->spec))
        report_covers(out, db, j);
    buffer_add_text(out, "</div>\n");
}

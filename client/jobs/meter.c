#include "client/jobs/meter.h"

#include "client/common/command.h"
#include "client/common/quoting.h"
#include "client/jobs/group_lines.h"
#include "schema/database/workers.h"
#include "schema/program/amount.h"
#include "schema/program/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const double seconds_between_bars = 0.2;
static const double first_line_seconds = 2;
static const double most_seconds_between_lines = 300;
static const double least_slow_seconds = 0.5;
enum { WIDEST_BAR = 30, NARROWEST_BAR = 5, USUAL_COLUMNS = 80 };

meter meter_start(void)
{
    const char *terminal = getenv("TERM");
    meter m = {.is_terminal =
                   isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
    m.interval = m.is_terminal ? seconds_between_bars : first_line_seconds;
    m.next = clock_now() + m.interval;
    return m;
}

/* The group that has had the most time, if that is worth a mention; and a worker's long step. */
static void describe_slowest(buffer *out, database *db, const job *j)
{
    for (sqlite3_stmt *groups = groups_list_slowest(db, j->id, 1); sql_next(db, groups);) {
        double seconds = sqlite3_column_double(groups, GROUP_SECONDS);
        if (seconds < least_slow_seconds)
            continue;
        buffer_add_text(out, "; slowest: ");
        group_describe(out, groups);
        buffer_printf(out, ", %s", amount_of_seconds(seconds).text);
    }
    for (sqlite3_stmt *steps = workers_long_step(db, j->id); sql_next(db, steps);) {
        buffer_add_text(out, "; at ");
        quote_plainly(out, sql_column_span(steps, 0));
    }
}

static void describe_groups(buffer *out, database *db, const job *j)
{
    group_counts groups = groups_count(db, j);
    buffer_printf(out, "%s of %s groups done", amount_exact(groups.in[GROUP_DONE]).text,
                  amount_exact(groups.all).text);
    if (groups.in[GROUP_PAUSED])
        buffer_printf(out, ", %s paused", amount_exact(groups.in[GROUP_PAUSED]).text);
    if (groups.in[GROUP_FAILED])
        buffer_printf(out, ", %s failed", amount_exact(groups.in[GROUP_FAILED]).text);
}

void describe_standing(buffer *out, database *db, const job *j, bool is_served)
{
    if (j->spec.has_groups && j->has_list && db->format > 2)
        describe_groups(out, db, j);
    else if (j->has_estimate && (j->progress > 0 || j->effort == 0))
        buffer_printf(out, "%.1f%%", floor(1000 * j->progress) / 10);
    else
        buffer_add_text(out, "progress unknown");
    if (j->total)
        buffer_printf(out, ", %s so far", amount_rough((double)j->total).text);
    if (j->merged_from && j->state == JOB_PAUSED)
        buffer_add_text(out, ", waiting for `stallings merge` to bring the other shards");
    else if (j->state == JOB_PAUSED)
        buffer_printf(out, ", paused until `stallings resume %" PRId64 "`", j->id);
    else if (j->state > JOB_PAUSED)
        return;
    else if (!is_served)
        buffer_add_text(out, ", waiting for a daemon");
    else if (j->state == JOB_QUEUED)
        buffer_add_text(out, ", waiting for its turn");
    else if (j->seconds_left < 0 && j->rate >= 0)
        buffer_printf(out, ", %s/s, time left unknown", amount_rough(j->rate).text);
    else if (j->seconds_left >= 0)
        buffer_printf(out, ", %s/s, %s left", amount_rough(j->rate).text,
                      amount_of_seconds(j->seconds_left).text);
    if (j->state == JOB_RUNNING && is_served)
        describe_slowest(out, db, j);
}

static void draw_bar(double progress, const char *text)
{
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    int room = (window.ws_col ? window.ws_col : USUAL_COLUMNS) - 1;
    /* The bar's width follows the window alone, so that it does not jump as the text changes. */
    int width = room - 62 < WIDEST_BAR ? room - 62 : WIDEST_BAR;
    char bar[WIDEST_BAR + sizeof "[] "] = "";
    if (width >= NARROWEST_BAR) {
        bar[0] = '[';
        for (int i = 0; i < width; i++)
            bar[1 + i] = i + 1 <= progress * width ? '#' : '.';
        memcpy(bar + 1 + width, "] ", sizeof "] ");
    }
    fprintf(stderr, "\r%s%.*s\033[K", bar, room - (int)strlen(bar), text);
}

void meter_show(meter *m, database *db, const job *j, bool is_served)
{
    if (clock_now() < m->next)
        return;
    buffer text = {0};
    describe_standing(&text, db, j, is_served);
    if (m->is_terminal) {
        draw_bar(j->progress, buffer_text(&text));
        m->is_drawn = true;
    } else {
        complain(EXIT_OK, "job %" PRId64 ": %s", j->id, buffer_text(&text));
        m->interval = fmin(1.5 * m->interval, most_seconds_between_lines);
    }
    m->next = clock_now() + m->interval;
    buffer_clear(&text);
}

void meter_wipe(meter *m)
{
    if (m->is_drawn)
        fputs("\r\033[K", stderr);
    m->is_drawn = false;
}

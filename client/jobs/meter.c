#include "client/jobs/meter.h"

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

void describe_standing(buffer *out, const job *j, bool is_served)
{
    if (j->has_estimate)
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
    else if (!j->has_estimate && j->rate >= 0)
        buffer_printf(out, ", %s/s, time left unknown", amount_rough(j->rate).text);
    else if (j->seconds_left >= 0)
        buffer_printf(out, ", %s/s, %s left", amount_rough(j->rate).text,
                      amount_of_seconds(j->seconds_left).text);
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

void meter_show(meter *m, const job *j, bool is_served)
{
    if (clock_now() < m->next)
        return;
    buffer text = {0};
    describe_standing(&text, j, is_served);
    if (m->is_terminal) {
        draw_bar(j->progress, buffer_text(&text));
        m->is_drawn = true;
    } else {
        fprintf(stderr, "stallings: job %" PRId64 ": %s\n", j->id, buffer_text(&text));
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

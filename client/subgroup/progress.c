/* The line is drawn only once the work has lasted long enough for a person to wait for it. */
#include "client/subgroup/progress.h"

#include "core/subgroup/graph/graph.h"
#include "core/subgroup/questions/intersect.h"
#include "schema/program/amount.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double seconds_between_lines = 0.25;
static volatile sig_atomic_t is_drawn, is_enumerating;
static struct sigaction before;

static void say(const char *text)
{
    while (write(STDERR_FILENO, text, strlen(text)) < 0 && errno == EINTR)
        continue;
}

static void wipe(void)
{
    if (is_drawn)
        say("\r\033[K");
    is_drawn = false;
}

/* There is nothing to save, so the signal goes on to end the program, as a shell's loop expects. */
static void interrupt(int signal_number)
{
    wipe();
    say(is_enumerating ? "stallings: stopped before the index was known\n"
                       : "stallings: stopped before the answer was known\n");
    raise(signal_number);
}

/* Whether it is time to draw the line again. */
static bool is_due(progress_line *line)
{
    if (!line->limits.progress || clock_now() < line->next)
        return false;
    line->next = clock_now() + seconds_between_lines;
    is_drawn = true;
    return true;
}

static bool draw_cosets(void *context, int64_t cosets, int64_t defined)
{
    progress_line *line = context;
    if (is_due(line))
        fprintf(stderr, "\r%s cosets, of %s defined, in %s\033[K",
                amount_rough((double)cosets).text, amount_rough((double)defined).text,
                amount_of_seconds(clock_now() - line->start).text);
    return true;
}

static bool draw_stage(watch *w, const char *stage, double share)
{
    progress_line *line = (progress_line *)w;
    is_enumerating = false;
    if (!is_due(line))
        return true;
    fprintf(stderr, "\r%s, ", stage);
    if (share >= 0)
        fprintf(stderr, "%d%% ", (int)(100 * share));
    fprintf(stderr, "after %s\033[K", amount_of_seconds(clock_now() - line->start).text);
    return true;
}

static stallings_status draw_vertices(void *context, int64_t vertices, stallings_error *error)
{
    progress_line *line = context;
    (void)error;
    if (is_due(line))
        fprintf(stderr, "\r%s vertices in %s\033[K", amount_rough((double)vertices).text,
                amount_of_seconds(clock_now() - line->start).text);
    return STALLINGS_OK;
}

void progress_start(progress_line *line, int64_t max_cosets)
{
    const char *terminal = getenv("TERM");
    bool is_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    double now = clock_now();
    *line = (progress_line){{draw_stage},
                            {max_cosets, is_terminal ? draw_cosets : NULL, line},
                            now,
                            now + seconds_between_lines};
    is_enumerating = true;
    struct sigaction stop = {.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &stop, &before);
}

void progress_end(void)
{
    wipe();
    sigaction(SIGINT, &before, NULL);
}

stallings_status progress_intersect(stallings_subgroup **meet, const stallings_subgroup *h,
                                    const stallings_subgroup *k, stallings_error *error)
{
    *meet = NULL;
    if (graph_check_ranks(h->ambient_rank, k->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    progress_line line;
    progress_start(&line, 0);
    is_enumerating = false;
    stallings_status status = intersect_watched(meet, h, k, draw_vertices, &line, error);
    progress_end();
    return status;
}

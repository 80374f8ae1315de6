/* The line is drawn only once the work has lasted long enough for a person to wait for it. */
#include "client/subgroup/progress.h"

#include "schema/program/amount.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double seconds_between_lines = 0.25;
static volatile sig_atomic_t is_drawn;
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
    say("stallings: stopped before the index was known\n");
    raise(signal_number);
}

static bool draw(void *context, int64_t cosets, int64_t defined)
{
    progress_line *line = context;
    double now = clock_now();
    if (now < line->next)
        return true;
    line->next = now + seconds_between_lines;
    is_drawn = true;
    fprintf(stderr, "\r%s cosets, of %s defined, in %s\033[K", amount_rough((double)cosets).text,
            amount_rough((double)defined).text, amount_of_seconds(now - line->start).text);
    return true;
}

void progress_start(progress_line *line, int64_t max_cosets)
{
    const char *terminal = getenv("TERM");
    bool is_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    double now = clock_now();
    *line = (progress_line){
        {max_cosets, is_terminal ? draw : NULL, line}, now, now + seconds_between_lines};
    struct sigaction stop = {.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &stop, &before);
}

void progress_end(void)
{
    wipe();
    sigaction(SIGINT, &before, NULL);
}

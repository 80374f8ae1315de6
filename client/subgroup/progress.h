/* Watching a long computation: a line on stderr if that is a terminal, and an end at Ctrl-C. */
#ifndef CLIENT_SUBGROUP_PROGRESS_H
#define CLIENT_SUBGROUP_PROGRESS_H

#include "core/base/watch.h"

typedef struct {
    watch watch; /* these two are to hand to the library */
    stallings_limits limits;
    double start, next;
} progress_line;

/* The line must stay where it is until progress_end, which wipes it. */
void progress_start(progress_line *line, int64_t max_cosets);
void progress_end(void);

/* stallings_subgroup_intersect, watched. */
stallings_status progress_intersect(stallings_subgroup **meet, const stallings_subgroup *h,
                                    const stallings_subgroup *k, stallings_error *error);

#endif

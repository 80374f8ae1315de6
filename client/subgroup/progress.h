/* Watching an enumeration: a line on stderr if that is a terminal, and an end at Ctrl-C. */
#ifndef CLIENT_SUBGROUP_PROGRESS_H
#define CLIENT_SUBGROUP_PROGRESS_H

#include "core/stallings.h"

typedef struct {
    stallings_limits limits; /* to hand to the library */
    double start, next;
} progress_line;

/* The line must stay where it is until progress_end, which wipes it. */
void progress_start(progress_line *line, int64_t max_cosets);
void progress_end(void);

#endif

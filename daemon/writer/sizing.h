/* Plans made for jobs that are about to start. Making one can take seconds, so the writer does it
 * before it takes the write lock, and looks it up afterwards by the job's definition. */
#ifndef DAEMON_WRITER_SIZING_H
#define DAEMON_WRITER_SIZING_H

#include "daemon/writer/state.h"

typedef struct {
    buffer spec; /* in its wire form */
    bool is_planned;
    census_plan plan;
    stallings_error fault; /* if it is not planned, why */
} sized_job;

/* {0} is an empty one. */
typedef struct {
    sized_job jobs[MAX_RUNS];
    size_t count;
} sizing;

/* Plans one more; there must be room. False if memory ran out. */
bool sizing_add(sizing *s, const census_spec *spec);

/* NULL if no job of exactly this definition was added. */
const sized_job *sizing_find(const sizing *s, const census_spec *spec);

void sizing_clear(sizing *s);

#endif

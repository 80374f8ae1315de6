/* The scheduler's runs and their units. It runs ahead of the database: a unit's successors may be
 * leased before the writer has committed them, since it commits results in order or not at all. */
#ifndef DAEMON_SCHEDULER_BACKLOG_H
#define DAEMON_SCHEDULER_BACKLOG_H

#include "core/census/census.h"

typedef struct run run;

typedef struct unit {
    struct unit *next;
    run *run;
    span from, to;
    double effort;
    int strikes; /* against it, for attempts that came to nothing */
    char bytes[];
} unit;

struct run {
    run *next;
    int64_t number, job_id;
    census_spec spec;
    buffer spec_bytes;
    unit *waiting;        /* in order of position */
    size_t units, leased; /* all of them, and those not waiting */
    uint64_t turn;        /* when it was last served */
};

typedef struct {
    run *runs;
    uint64_t turns;
} backlog;

/* Adds a run from the body of a NOTE_START. False when memory runs out. */
bool backlog_add_run(backlog *a, int64_t number, span body);

/* NULL if there is none. */
run *backlog_find_run(const backlog *a, int64_t number);

/* Frees the run and its waiting units. None may be leased. */
void backlog_remove_run(backlog *a, run *r);

/* The first waiting unit of the run that has the fewest leased, or NULL. */
unit *backlog_take(backlog *a);

/* Each ends a unit's lease: it waits again, or gives way to the units that the cuts start. */
void backlog_put_back(unit *u);
bool backlog_replace(unit *u, span cuts);

#endif

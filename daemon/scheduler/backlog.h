/* The scheduler's runs and their units. It runs ahead of the database: a unit's successors may be
 * leased before the writer has committed them, since it commits results in order or not at all. */
#ifndef DAEMON_SCHEDULER_BACKLOG_H
#define DAEMON_SCHEDULER_BACKLOG_H

#include "core/census/census.h"

typedef struct run run;

/* A worker that has had a unit, to no avail. */
typedef struct {
    int64_t worker; /* its number */
    uint64_t host;  /* a hash of the name */
    int strikes;
} attempt;

typedef struct unit {
    struct unit *next;
    run *run;
    span from, to;
    double effort;

    /* Kept by blame.c. */
    int strikes, deaths;
    buffer attempts;
    int64_t last_candidate; /* once it has all its strikes, the last worker to have joined */
    int best_fit;           /* of any worker, at the last blame_review */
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

bool backlog_has_waiting(const backlog *a);

/* The first waiting unit that suits, of the run that has the fewest leased; or NULL. */
unit *backlog_take(backlog *a, bool (*suits)(const unit *u, const void *worker),
                   const void *worker);

/* Each ends a unit's lease: it waits again, or gives way to the units that the cuts start. */
void backlog_put_back(unit *u);
bool backlog_replace(unit *u, span cuts);

#endif

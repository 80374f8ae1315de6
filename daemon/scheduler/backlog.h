/* The scheduler's runs and their units. It runs ahead of the database: a unit's successors may be
 * leased before the writer has committed them, since it commits results in order or not at all. */
#ifndef DAEMON_SCHEDULER_BACKLOG_H
#define DAEMON_SCHEDULER_BACKLOG_H

#include "core/census/lines.h"

/* The most work that one lease holds, and so that a crash loses. */
#define SLICE_SECONDS 0.25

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

    /* In a job that has many groups, a unit is a part of one, or some whole ones not yet begun. */
    int64_t line, end; /* its first group, and the first line after it */
    double seconds;    /* that its first group has had */
    bool is_sized;     /* that group has been */
    bool is_held;      /* that group is paused or failed, so the unit ends with its lease */

    /* Kept by blame.c. */
    int strikes, deaths;
    buffer attempts;
    int64_t last_candidate; /* once it has all its strikes, the last worker to have joined */
    int best_fit;           /* of any worker, at the last blame_review */
    char bytes[];
} unit;

static inline bool unit_is_range(const unit *u)
{
    return u->end - u->line > 1;
}

struct run {
    run *next;
    int64_t number, job_id;
    census_spec spec;
    buffer spec_bytes;
    double group_seconds; /* or 0 */
    unit *waiting;
    unit *leased_out;
    size_t units, leased; /* all of them, and those not waiting */
    size_t ranges;        /* those of several groups */
    bool awaits_units;    /* from the writer */

    /* Units whose groups have had longer are left to the database, where others wait that have not.
     */
    double horizon;
    double longest_lease; /* of those that gave a result */
    uint64_t turn;        /* when it was last served */
};

typedef struct {
    run *runs;
    uint64_t turns;
} backlog;

/* Adds a run from the body of a NOTE_START. False when memory runs out. */
bool backlog_add_run(backlog *a, int64_t number, span body);

/* Adds those of a NOTE_UNITS. */
bool backlog_add_units(run *r, span body);

/* NULL if there is none. */
run *backlog_find_run(const backlog *a, int64_t number);

/* Frees the run and its waiting units. None may be leased. */
void backlog_remove_run(backlog *a, run *r);

bool backlog_has_waiting(const backlog *a);

/* Whether a unit is waiting whose group has had less than these seconds. */
bool backlog_has_fresher(const run *r, double seconds);

/* Forgets the units of a group. Those that are leased go when their leases end. */
void backlog_hold(run *r, int64_t line);

/* Of the run that has the fewest leased, a waiting unit that suits; or NULL. Groups that have had
 * the least time go first, and then the first position. O(waiting units). */
unit *backlog_take(backlog *a, bool (*suits)(const unit *u, const void *worker),
                   const void *worker);

/* Each ends a unit's lease: it waits again, or gives way to the units that the cuts start, and
 * the reports add to their groups' time. */
void backlog_put_back(unit *u);
bool backlog_replace(unit *u, span cuts, span reports);

#endif

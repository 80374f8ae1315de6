/* The record of a job that has started: its units left, and the effort spent. All that writes does
 * so within the caller's transaction. */
#ifndef SCHEMA_JOB_UNITS_H
#define SCHEMA_JOB_UNITS_H

#include "schema/job/job.h"

/* Records that the job has started, with this plan, and makes its first unit, which is all of it.
 */
void units_begin(database *db, job *j, const census_plan *plan);

/* Replaces a unit by the successors that the cuts start, and adds the effort. False, with nothing
 * changed, if the job has no such unit. */
bool units_replace(database *db, const job *j, span start, span stop, span cuts, double effort);

/* Appends the start, stop and effort of each unit left. */
void units_put(buffer *out, database *db, int64_t id);

int64_t units_count(database *db, int64_t id);
bool units_have_started(database *db, int64_t id);

/* Whether its totals have passed their checks. */
bool units_are_complete(database *db, int64_t id);
void units_mark_complete(database *db, int64_t id);

typedef struct {
    double results, subgroups; /* counted so far, and what they stand for */
    double spent, left;        /* effort */
} job_work;

/* The units' own estimates come from small samples, which miss most of a lopsided tree. So what is
 * left is never less than the plan was sure of. */
job_work units_measure(database *db, int64_t id);

/* Results a second, and seconds left. What is not finite is recorded as unknown. */
void units_set_speed(database *db, int64_t id, double rate, double seconds_left);

#endif

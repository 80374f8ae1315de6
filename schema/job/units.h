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

/* Whether a unit starts in that group, as one does while any of a group that was begun is left. */
bool units_start_in(database *db, int64_t id, int64_t line);

/* Cuts the group on this line out of the unit that has it among others, if one does. */
void units_isolate(database *db, const job *j, int64_t line);

/* Appends the start, stop and effort, and the seconds that its group has had and whether it is
 * admitted, of the `most` units with the fewest seconds, but none of a paused or failed group.
 * Returns the least seconds of a unit that there was no room for, or infinity. */
double units_put(buffer *out, database *db, int64_t id, int64_t most);

/* Whether any has the position of a method that this release lacks. */
bool units_are_obsolete(database *db, const job *j);

/* Takes back all that the job has counted, so that it can begin again. Its subgroups stay stored.
 */
void units_forget(database *db, int64_t id);

bool units_are_left(database *db, int64_t id);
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
 * left is never less than the plan was sure of. With many groups it is not summed. */
job_work units_measure(database *db, const job *j);

/* Results a second, and seconds left. What is not finite is recorded as unknown. */
void units_set_speed(database *db, int64_t id, double rate, double seconds_left);

#endif

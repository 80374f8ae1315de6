/* The fate of each group of a job: unfinished, done, paused or failed. A paused or failed group
 * keeps its units, which are given to no worker. All that writes does so within the caller's
 * transaction. A job on one group has it on line 1. */
#ifndef SCHEMA_JOB_GROUPS_H
#define SCHEMA_JOB_GROUPS_H

#include "schema/job/job.h"

typedef enum { GROUP_UNFINISHED, GROUP_DONE, GROUP_PAUSED, GROUP_FAILED, GROUP_STATES } group_state;

/* Of a shard, only its own groups are counted. */
typedef struct {
    int64_t all, in[GROUP_STATES];
} group_counts;

/* O(groups). All are unfinished in a format that does not record them, unless the job is done. */
group_counts groups_count(database *db, const job *j);

/* Sets apart the groups that are other shards'. */
void groups_begin(database *db, const job *j);

/* Adds to a group's time, once its unit is replaced. Returns GROUP_DONE if it has no unit left,
 * GROUP_PAUSED if this uses up its budget, and else GROUP_UNFINISHED. */
group_state groups_credit(database *db, const job *j, int64_t line, double seconds);

/* Its size has passed the guard, which is not asked again: it has since used some of its disk. */
void groups_admit(database *db, int64_t id, int64_t line);

void groups_fail(database *db, int64_t id, int64_t line, const char *why);

/* For a user. False if the job has no such group, or if that is neither unfinished nor paused. */
bool groups_pause(database *db, int64_t id, int64_t line, stallings_error *error);

/* Whether a user has paused or resumed any, or changed their budget, since the last call. */
bool groups_were_steered(database *db, int64_t id);

/* Gives each paused group units of its own. O(paused groups). */
void groups_isolate_paused(database *db, const job *j);

/* Pauses or fails a job that has only paused and failed groups left, and says so in its `error`. */
void groups_stop_job(database *db, const job *j);

/* Whether that is how the job came to rest. */
bool job_has_only_stopped_groups(const job *j, database *db);

enum { GROUP_LINE, GROUP_NAME, GROUP_STATE, GROUP_SECONDS, GROUP_ERROR };

/* Those columns of the groups that are not done, in order of line. */
sqlite3_stmt *groups_list_left(database *db, int64_t id);

/* The same of the unfinished groups that have had the most time, slowest first. */
sqlite3_stmt *groups_list_slowest(database *db, int64_t id, int64_t most);

#endif

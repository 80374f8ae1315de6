/* Finding jobs in the queue and changing their standing. All that writes does so within the
 * caller's transaction. */
#ifndef SCHEMA_JOB_STEERING_H
#define SCHEMA_JOB_STEERING_H

#include "schema/job/job.h"

/* Which identical job is taken instead of queuing another. One that failed counts as unfinished if
 * only some of its groups did. */
typedef enum { REUSE_NONE, REUSE_UNFINISHED, REUSE_ANY } job_reuse;

/* The id of such a job, or 0. */
int64_t job_find_twin(bool *has_started, database *db, const job *j, job_reuse reuse);

/* Queues the twin again, with the name, force and budget of `j`, and perhaps its priority. */
void job_resume_twin(database *db, int64_t id, const job *j, bool takes_priority);

/* Queuing a job takes up its paused and failed groups, even while it runs. */
void job_set_state(database *db, int64_t id, job_state state);
void job_set_priority(database *db, int64_t id, int64_t priority);
void job_set_group_seconds(database *db, int64_t id, double seconds);

/* For the daemon. Putting the running jobs back in the queue takes up none of their groups. */
void job_mark_running(database *db, int64_t id, bool is_new_run);
void jobs_requeue(database *db);

/* The ids of at most `most` jobs, in order: those that are running or waiting come first in the
 * choice, and then the latest. */
sqlite3_stmt *jobs_list(database *db, int64_t most);

/* Each state, and how many jobs are in it. */
sqlite3_stmt *jobs_by_state(database *db);

#endif

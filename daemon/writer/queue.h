/* The writer's view of `jobs`: the jobs of the highest priority run, and the others wait. All
 * but the sizing happens within the writer's transaction. */
#ifndef DAEMON_WRITER_QUEUE_H
#define DAEMON_WRITER_QUEUE_H

#include "daemon/writer/sizing.h"
#include "daemon/writer/state.h"

/* Plans the jobs that are next to start: the first, and more until the deadline. */
void queue_size_new_jobs(sizing *plans, database *db, double deadline);

/* Ends and starts runs until they are the jobs that should be running. A new job that has not been
 * sized is left for the next call, as is what is not done by the deadline. */
void queue_review(writer *w, const sizing *plans, double deadline);

/* NULL if that run has ended. */
writer_run *queue_find_run(writer *w, int64_t number);

/* Gives the scheduler, which has none, the run's next units. If there are none to give, the run
 * ends and its job is done, paused or failed. */
void queue_hand_over(writer *w, writer_run *run);

/* Has the scheduler give out no more of a group. */
void queue_hold_group(writer *w, const writer_run *run, int64_t line);

/* Each ends the run. A job with no unit left is finished; the other has failed. */
void queue_finish_run(writer *w, writer_run *run);
void queue_fail_run(writer *w, writer_run *run, const char *why);

/* Ends every run, and puts the jobs back in the queue. */
void queue_release_all(writer *w);

#endif

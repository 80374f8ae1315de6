/* A running job's progress, rate and time left. Progress is exact where the census's size is known
 * beforehand, and counts groups where there are many; elsewhere it rests on the estimates that come
 * with the units left, for as long as those prove true. */
#ifndef DAEMON_WRITER_PROGRESS_H
#define DAEMON_WRITER_PROGRESS_H

#include "schema/job/job.h"

typedef struct {
    double time, results;
    double done, left; /* in one measure of work */
} progress_mark;

typedef struct {
    double known_size;          /* in subgroups, or 0 */
    progress_mark older, newer; /* speeds are taken since the older */
    progress_mark early, later; /* at least half of the work done has been done since the early */

    double promised_at, promised_end; /* the forecast that is on trial */
    bool is_doubted;                  /* the last such proved false */

    int64_t groups, groups_done;
    double timed_groups, their_seconds; /* those that were done in this run */
} progress;

void progress_start(progress *p, database *db, const job *j);

/* A group is done, with these its last seconds. */
void progress_count_group(progress *p, double seconds);

/* Writes the figures to the database. Progress stays below 1, and falls only to 0, for unknown. */
void progress_update(progress *p, database *db, const job *j);

#endif

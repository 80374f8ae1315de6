/* A running job's progress, rate and time left. Progress is exact where the census's size is known
 * beforehand; elsewhere it rests on the estimates that come with the units left. */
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
} progress;

void progress_start(progress *p, database *db, const job *j);

/* Writes the figures to the database. Progress never falls, and stays below 1. */
void progress_update(progress *p, database *db, const job *j);

#endif

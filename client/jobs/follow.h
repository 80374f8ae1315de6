/* Following a job to its end, with its progress on stderr. */
#ifndef CLIENT_JOBS_FOLLOW_H
#define CLIENT_JOBS_FOLLOW_H

#include "client/jobs/own_daemon.h"
#include "schema/job/job.h"

/* Leaves the job, whose id is set, as it last stood. With `e`, sees to it that a daemon serves it
 * meanwhile; the caller stops that daemon. Returns an exit status, which is 0 only if the job is
 * done. */
int follow_job(job *j, database *db, own_daemon *e);

#endif

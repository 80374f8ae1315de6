/* A list on its way into the database. Its lines wait in a nameless file until all are known to be
 * sound, so a bad line changes nothing, a pipe is read once, and memory stays bounded. */
#ifndef CLIENT_JOBS_STAGING_H
#define CLIENT_JOBS_STAGING_H

#include "schema/job/job.h"

#include <stdio.h>

/* Reads the list at `path`, keeps the lines of the job's shard in *staged, and fills in the job's
 * rank and summary. Returns an exit status, and has complained unless it is 0. */
int stage_list(FILE **staged, job *j, const char *path, const char *database_path);

/* Within a transaction, copies the lines into job_inputs. */
void staged_insert(database *db, int64_t id, FILE *staged);

#endif

/* The checks that a job's totals must pass before it is done. */
#ifndef SCHEMA_JOB_CERTIFY_H
#define SCHEMA_JOB_CERTIFY_H

#include "schema/job/job.h"

/* Checks a fully computed job, as job_read gives it. Appends its certificate, if there is an
 * independent check for its kind. */
bool certify_totals(buffer *certificate, database *db, const job *j, stallings_error *error);

/* Marks a fully computed job done, or failed if its totals do not pass. Returns whether it is done.
 */
bool certify_and_finish(database *db, int64_t id, stallings_error *error);

/* Records a checksum of the totals of a job that comes to rest, for `verify`. */
void certify_seal(database *db, const job *j);

#endif

/* Telling a job's size before it starts, and refusing one that cannot finish. */
#ifndef SCHEMA_JOB_ADMIT_H
#define SCHEMA_JOB_ADMIT_H

#include "schema/job/job.h"

/* Unless it is forced, refuses a job whose plan is too large to count, or to store on the disk of
 * the database at `path`. */
bool admit_job(const census_plan *plan, const job *j, const char *path, spec_naming naming,
               stallings_error *error);

/* Appends "about 1.2 million subgroups" or the like. */
void plan_describe(buffer *out, const census_plan *plan, const census_spec *spec);

#endif

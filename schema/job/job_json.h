/* A job as SQL sees it, for JSON output. */
#ifndef SCHEMA_JOB_JOB_JSON_H
#define SCHEMA_JOB_JOB_JSON_H

#include "schema/job/job.h"

/* One row: an object with its standing and, if it is done, its totals, less the closing brace. The
 * columns of `jobs` follow, for job_option_column. */
sqlite3_stmt *job_query_json(database *db, const job *j);

#endif

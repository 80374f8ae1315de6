/* A job's results, wherever it keeps them. */
#ifndef SCHEMA_INSPECT_RESULTS_H
#define SCHEMA_INSPECT_RESULTS_H

#include "schema/job/job.h"
#include "schema/store/covers.h"

/* Call it before opening a database whose packed jobs are to be read. */
void results_enable_packed(void);

/* Each result, in the columns of stored_members, or if the job has covers in those of covers_query.
 * One that is packed has its number for an id, and its invariants are computed as it is read. */
sqlite3_stmt *results_query(database *db, const job *j);

/* The values that those have: no block holds the columns of an orbit. */
column_set results_columns(const job *j);

/* How many results the groups that are done have. */
int64_t results_of_done_groups(database *db, int64_t id);

#endif

/* What `verify` asks of a database. */
#ifndef SCHEMA_INSPECT_CHECKS_H
#define SCHEMA_INSPECT_CHECKS_H

#include "schema/job/job.h"

/* The lines of SQLite's integrity check. */
sqlite3_stmt *check_integrity(database *db);

/* The type and name of each table, view, index and trigger; and whether one is there. */
sqlite3_stmt *check_list_parts(database *db);
bool check_has_part(database *db, const char *type, const char *name);

typedef struct {
    int64_t held, added; /* rows of `subgroups`: there are, and the jobs say that they added */
    bool has_lost_jobs;  /* some were deleted */
} ownership;

ownership check_ownership(database *db);

enum { INPUT_LINE, INPUT_GENERATORS, INPUT_SUBGROUP_ID, INPUT_CANONICAL, INPUT_IS_MEMBER };

/* Those columns of the job's inputs. In an unfinished job, a line with no subgroup_id may not have
 * been folded yet, and is left out. */
sqlite3_stmt *check_list_inputs(database *db, const job *j);
bool check_has_inputs(database *db, int64_t id);

/* How many distinct subgroups its rows in job_inputs name, and those in covers. */
int64_t check_named_by_inputs(database *db, int64_t id);
int64_t check_named_by_covers(database *db, int64_t id);

/* Whether cover_counts has a line that is no group; and whether it differs from job_counts. */
bool check_has_stray_line(database *db, const job *j);
bool check_sums_differ(database *db, int64_t id);

#endif

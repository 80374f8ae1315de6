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
    int64_t held, added;  /* rows of `subgroups`: there are, and the jobs say that they added */
    bool has_lost_jobs;   /* some were deleted */
    int64_t spare_blocks; /* whose data is there, and nothing else */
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

/* How many of the numbers from 1 to `last` its quotients have. */
int64_t check_numbers_used(database *db, int64_t id, int64_t last);

/* Whether cover_counts and job_counts differ at some index. */
bool check_sums_differ(database *db, int64_t id);

enum { DONE_LINE, DONE_INDEX_1, DONE_INDEX_2, DONE_TOTAL };

/* For each group that is done or is another shard's, its results of index 1, of index 2, and in
 * all. A job of one group must be done. */
sqlite3_stmt *check_list_done_groups(database *db, const job *j);

/* What is wrong with the record of some group, whose line it sets; or NULL. */
const char *check_group_states(int64_t *line, database *db, const job *j);

/* Whether the job's totals have a checksum. */
bool check_read_checksum(int64_t *checksum, database *db, const job *j);

#endif

/* Merging a job of many groups, which goes group by group: a shard gives the whole each group that
 * it has done, even if others are paused or failed. All that writes does so within the caller's
 * transaction. */
#ifndef SCHEMA_JOB_SHARD_GROUPS_H
#define SCHEMA_JOB_SHARD_GROUPS_H

#include "schema/job/job.h"

/* Passes the groups that a job has done, unless a whole has them already. Set the first two fields,
 * and the next two if there is a whole. */
typedef struct {
    database *source;
    const job *part;
    database *db;
    int64_t whole;
    int64_t line; /* that was asked about last */
    bool passes;
} group_sieve;

/* Every line passes in a job of one group. */
bool group_sieve_passes(group_sieve *s, int64_t line);

/* Adds the totals of the groups that pass, and then records the states of all the shard's groups.
 * If the shard is done, its own job_counts must have been added already. */
void shard_groups_add(group_sieve *s);

/* Pauses or fails a whole that has only paused and failed groups left, as a daemon would. */
void shard_groups_settle(database *db, int64_t whole);

/* For a whole that holds all its shards, some of which may be of a format that records no states.
 */
void shard_groups_finish(database *db, int64_t whole);

#endif

/* The record of a merge. The whole is a paused job that lists the shards whose totals it holds. All
 * that writes does so within the caller's transaction. */
#ifndef SCHEMA_JOB_SHARDS_H
#define SCHEMA_JOB_SHARDS_H

#include "schema/job/shard_groups.h"

/* Has each commit reach the disk, since the sources may be deleted the moment that a merge ends. */
void shards_make_durable(database *db);

bool shards_whole_is_done(database *db, int64_t whole);

/* Whether it is merged from shards, and can take more: it is paused, or some groups have failed. */
bool shards_whole_waits(database *db, int64_t whole);

/* Makes the whole for so many shards like `part`, a job of `source` without its shard. Returns its
 * id. */
int64_t shards_make_whole(database *db, const job *part, int64_t shards, database *source);

/* Adds the totals of a shard, the sieve's `part`. If it is done, this records that the whole holds
 * it; if it has only paused and failed groups left, the whole gets the others. */
void shards_add(group_sieve *s, int64_t shard, int64_t shards);

/* The total that the whole holds from a shard, or -1 if it does not hold the shard. */
int64_t shards_total_of(database *db, int64_t whole, int64_t shard);

/* The shards that the whole holds, in order, and then `shards` itself. */
sqlite3_stmt *shards_list_held(database *db, int64_t whole, int64_t shards);

typedef struct {
    int64_t count, in_range, total;
} held_shards;

/* `in_range` counts those below `shards`. */
held_shards shards_held(database *db, int64_t whole, int64_t shards);

/* A hash of all the job's totals, which adds up over shards as they do. */
uint64_t shards_signature(database *db, const job *j);

/* Whether shards of the two split a census in the same way, if they are as many. */
static inline bool shards_are_dealt_alike(const census_spec *a, const census_spec *b)
{
    return a->shard_depth == b->shard_depth && a->method == b->method;
}

#endif

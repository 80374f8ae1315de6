/* Merging the shards of a census into one job, the whole.
 *
 * The whole is a paused job (schema/job/shards.h). A shard's rows go in first, in many
 * transactions, and storing a row twice changes nothing. Its totals go in last, in the transaction
 * that records that the whole holds it. So a merge may be killed, repeated or run beside another,
 * and each shard counts once. An unsharded job is merged as the only shard of one. */
#ifndef CLIENT_MERGE_MERGE_H
#define CLIENT_MERGE_MERGE_H

#include "schema/database/pace.h"
#include "schema/job/job.h"
#include "schema/job/shards.h"
#include "schema/store/store.h"

/* A job that some database has to give. */
typedef struct {
    const char *path;
    job job;               /* without its shard, so that it equals the whole */
    int64_t shard, shards; /* 0 of 1 if it is not sharded */
    uint64_t signature;    /* of its totals */
    size_t order;          /* in which it was met */
    size_t census;         /* the order of the first offer that belongs with it */
} offer;

typedef struct {
    database db; /* the target */
    pace pace;
    store *store;
    buffer offers;
    bool has_fault; /* something was named that makes the exit status 1 */
} merger;

static inline offer *offers_begin(const merger *m)
{
    return (offer *)(void *)m->offers.data;
}

static inline size_t offers_count(const merger *m)
{
    return m->offers.size / sizeof(offer);
}

/* ---- offers.c ---- */

/* Opens a source and starts a read transaction. Close it even if this fails. */
bool source_open(database *source, const char *path);

/* Returns whether there is such a job. Clear o->job in either case. */
bool offer_read(offer *o, database *source, int64_t id);

/* Adds the jobs of a source, or of the target just the shards of censuses already on offer. */
void offers_gather(merger *m, database *source);

/* Puts each census together, the unsharded ones first, and within it each way of dealing it, in
 * order of shard. */
void offers_sort(merger *m);

/* Whether the two are finished, and split their census in the same way. */
bool offers_are_dealt_alike(const offer *a, const offer *b);

/* "shard 1/4 (job 3 in s1.db)", or "job 3 in s1.db". */
stallings_error offer_name(const offer *o);

/* ---- whole.c ---- */

/* The target's job for the census of `o`: one that is done, else one that waits for shards dealt as
 * `o` is. 0 if there is none. */
int64_t whole_find(merger *m, const offer *o);

/* Verifies the shard and copies it into *whole, which is made if it is 0. A fault of the source is
 * described in `error`; one of the target fails m->db. */
bool whole_take(merger *m, int64_t *whole, const offer *o, stallings_error *error);

/* Certifies a whole that holds all its shards. Returns whether it is done. */
bool whole_finish(merger *m, int64_t whole, stallings_error *error);

/* ---- census.c ---- */

/* Merges the offers of one census, naming all that is amiss. Returns the whole if it is done. */
int64_t merge_census(merger *m, const offer *first, const offer *end);

#endif

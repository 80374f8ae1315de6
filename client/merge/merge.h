/* Merging the shards of a census into one job, the whole.
 *
 * The whole is a paused job (schema/job/shards.h). A shard's rows go in first, in many
 * transactions, and storing a row twice changes nothing. Its totals go in last, in the transaction
 * that records that the whole holds it. So a merge may be killed, repeated or run beside another,
 * and each shard counts once. An unsharded job is merged as the only shard of one.
 *
 * Quotients and blocks would repeat if they were stored twice, so theirs is all one transaction. */
#ifndef CLIENT_MERGE_MERGE_H
#define CLIENT_MERGE_MERGE_H

#include "core/base/key_set.h"
#include "schema/database/pace.h"
#include "schema/job/job.h"
#include "schema/job/shards.h"
#include "schema/store/store.h"

/* A job that some database has to give. */
typedef struct {
    const char *path;
    job job;               /* without its shard, so that it equals the whole */
    int64_t shard, shards; /* 0 of 1 if it is not sharded */
    bool is_stopped;       /* it has only paused and failed groups left */
    uint64_t signature;    /* of its totals */
    size_t order;          /* in which it was met */
    size_t census;         /* the order of the first offer that belongs with it */
} offer;

/* Numbers, such as ids, listed by the census that each goes with. {0} is an empty one. */
typedef struct {
    key_set hashes;
    buffer lists; /* a buffer for each hash */
} catalog;

typedef struct {
    database db; /* the target */
    pace pace;
    store *store;
    buffer offers;
    catalog censuses; /* the first offer of each */
    catalog wholes;   /* the target's unsharded jobs, up to `last_job` */
    int64_t last_job;
    int strangers_named; /* shards of one census, named as not being of another */
    bool has_fault;      /* something was named that makes the exit status 1 */
} merger;

static inline offer *offers_begin(const merger *m)
{
    return (offer *)(void *)m->offers.data;
}

static inline size_t offers_count(const merger *m)
{
    return m->offers.size / sizeof(offer);
}

/* ---- catalog.c ---- */

/* For get_i64: all the numbers that go with jobs equal to this one, and perhaps a few others. They
 * are valid until the next addition. Expected O(1) in the catalog. */
span catalog_find(const catalog *c, const job *j);
bool catalog_add(catalog *c, const job *j, int64_t number);
void catalog_clear(catalog *c);

/* The same of the target's jobs, once it has read those that are new. */
span catalog_of_target(merger *m, const job *like);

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

/* Verifies the shard and copies it, or its groups that are done, into *whole, which is made if it
 * is 0. A fault of the source is described in `error`; one of the target fails m->db. */
bool whole_take(merger *m, int64_t *whole, const offer *o, stallings_error *error);

/* Gives a whole that lacks some groups the state that they call for. */
void whole_settle(merger *m, int64_t whole);

/* Certifies a whole that holds all its shards. Returns whether it is done. */
bool whole_finish(merger *m, int64_t whole, stallings_error *error);

/* ---- census.c ---- */

/* Merges the offers of one census, naming all that is amiss. Returns the whole if it is done. */
int64_t merge_census(merger *m, const offer *first, const offer *end);

#endif

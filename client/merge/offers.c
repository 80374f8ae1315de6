/* Surveying the sources. There may be thousands, so each is closed again once it is read. */
#include "client/merge/merge.h"

#include "core/base/rng.h"
#include "schema/job/groups.h"
#include "schema/store/stored.h"

#include <inttypes.h>
#include <stdlib.h>

bool source_open(database *source, const char *path)
{
    database_open(source, path, DATABASE_READ);
    sql_begin_reading(source);
    return !source->failed;
}

bool offer_read(offer *o, database *source, int64_t id)
{
    *o = (offer){source->path};
    if (!job_read(&o->job, source, id))
        return false;
    census_spec *spec = &o->job.spec;
    o->shard = spec->shard;
    o->shards = spec->shards > 1 ? spec->shards : 1;
    o->signature = shards_signature(source, &o->job);
    o->is_stopped =
        o->job.is_sound && spec->has_groups && job_has_only_stopped_groups(&o->job, source);
    spec->shard = spec->shards = 0;
    if (o->shards == 1)
        spec->shard_depth = spec->method = 0;
    return !source->failed;
}

/* What was given up, or never made sense, is nothing to wait for. A senseless job that is done is
 * damage, which verifying it will name. */
static bool is_wanted(const offer *o)
{
    job_state state = o->job.state;
    return state == JOB_DONE || o->is_stopped ||
           (o->job.is_sound && state != JOB_CANCELLED && (state != JOB_FAILED || o->shards > 1));
}

static size_t census_of(const merger *m, const offer *o)
{
    for (reader in = {catalog_find(&m->censuses, &o->job)}; in.rest.size;) {
        size_t i = (size_t)get_i64(&in);
        const offer *other = &offers_begin(m)[i];
        if ((other->shards > 1) == (o->shards > 1) && job_equal(&other->job, &o->job))
            return i;
    }
    return o->order;
}

void offers_gather(merger *m, database *source)
{
    sqlite3_stmt *ids = stored_jobs(source, 0);
    while (sql_next(source, ids)) {
        offer o;
        bool wanted = offer_read(&o, source, sqlite3_column_int64(ids, 0)) && is_wanted(&o);
        o.order = offers_count(m);
        o.census = census_of(m, &o);
        if (source == &m->db)
            wanted &= o.shards > 1 && o.census != o.order;
        if (wanted)
            buffer_add(&m->offers, &o, sizeof o);
        if (m->offers.failed ||
            (wanted && o.census == o.order && !catalog_add(&m->censuses, &o.job, (int64_t)o.order)))
            sql_fail_because(source, "out of memory");
        if (!wanted || m->offers.failed)
            job_clear(&o.job);
    }
}

enum { SORT_KEYS = 8 };

static void sort_keys(int64_t keys[SORT_KEYS], const offer *o)
{
    const int64_t values[SORT_KEYS] = {o->shards > 1, (int64_t)o->census, o->job.state != JOB_DONE,
                                       o->shards,     o->job.spec.method, o->job.spec.shard_depth,
                                       o->shard,      (int64_t)o->order};
    memcpy(keys, values, sizeof values);
}

static int compare_offers(const void *left, const void *right)
{
    int64_t a[SORT_KEYS];
    int64_t b[SORT_KEYS];
    sort_keys(a, left);
    sort_keys(b, right);
    for (int i = 0; i < SORT_KEYS; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

void offers_sort(merger *m)
{
    qsort(offers_begin(m), offers_count(m), sizeof(offer), compare_offers);
}

bool offers_are_dealt_alike(const offer *a, const offer *b)
{
    return a->job.state == JOB_DONE && b->job.state == JOB_DONE && a->shards == b->shards &&
           shards_are_dealt_alike(&a->job.spec, &b->job.spec);
}

stallings_error offer_name(const offer *o)
{
    stallings_error name;
    error_format(&name, "job %" PRId64 " in %s", o->job.id, o->path);
    if (o->shards > 1)
        error_format(&name, "shard %" PRId64 "/%" PRId64 " (%s)", o->shard, o->shards,
                     name.message);
    return name;
}

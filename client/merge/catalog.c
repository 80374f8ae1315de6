/* Finding the jobs of one census among many, by a hash of what they compute. */
#include "client/merge/merge.h"

#include "core/search/problem/problem.h"
#include "schema/store/stored.h"

/* Whatever job_equal overlooks is left out, and so is the shard. */
static uint64_t hash_of(const job *j)
{
    census_spec spec = j->spec;
    spec.min_index *= spec.min_index > 1;
    spec.min_order *= spec.min_order > 1;
    spec.shard = spec.shards = spec.finite_index_only = spec.up_to_conjugacy = 0;
    uint64_t hash = rng_mix(rng_mix(rng_mix(0, (uint64_t)spec.kind), (uint64_t)j->list_digest),
                            spec_invariants(&spec));
    bool is_read = census_takes_groups(&spec) && !spec.has_groups;
    index_problem p = {0};
    buffer meaning = {0};
    if (is_read && j->is_sound && index_problem_read(&p, &spec, NULL, NULL, NULL) == STALLINGS_OK)
        index_problem_put_meaning(&meaning, &p);
    hash = span_hash(span_hash(hash, span_of(&meaning)), span_of_text(spec.condition));
    index_problem_clear(&p);
    buffer_clear(&meaning);
    spec.invariants = NULL;
    for (const job_option *o = job_options; o->column; o++)
        hash = span_hash(rng_mix(hash, (uint64_t)option_number(&spec, o)),
                         span_of_text(is_read ? NULL : option_text(&spec, o)));
    return hash;
}

span catalog_find(const catalog *c, const job *j)
{
    uint32_t n = key_set_find(&c->hashes, &(uint64_t){hash_of(j)}, sizeof(uint64_t));
    return n == HASH_NONE ? (span){0} : span_of((const buffer *)(const void *)c->lists.data + n);
}

bool catalog_add(catalog *c, const job *j, int64_t number)
{
    if (!buffer_reserve(&c->lists, sizeof(buffer)))
        return false;
    uint32_t n = key_set_add(&c->hashes, &(uint64_t){hash_of(j)}, sizeof(uint64_t));
    if (n == HASH_NONE)
        return false;
    if (n * sizeof(buffer) == c->lists.size)
        buffer_add(&c->lists, &(buffer){0}, sizeof(buffer));
    buffer *list = (buffer *)(void *)c->lists.data + n;
    put_i64(list, number);
    return !list->failed;
}

void catalog_clear(catalog *c)
{
    for (size_t n = 0; n < c->lists.size / sizeof(buffer); n++)
        buffer_clear((buffer *)(void *)c->lists.data + n);
    buffer_clear(&c->lists);
    key_set_clear(&c->hashes);
}

span catalog_of_target(merger *m, const job *like)
{
    for (sqlite3_stmt *ids = stored_jobs(&m->db, m->last_job); sql_next(&m->db, ids);) {
        job j;
        m->last_job = sqlite3_column_int64(ids, 0);
        if (job_read(&j, &m->db, m->last_job) && j.spec.shards <= 1 &&
            !catalog_add(&m->wholes, &j, j.id))
            sql_fail_because(&m->db, "out of memory");
        job_clear(&j);
    }
    return catalog_find(&m->wholes, like);
}

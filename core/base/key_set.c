#include "core/base/key_set.h"

static bool is_key(const void *set, uint32_t n, const void *wanted)
{
    span held = key_set_at(set, n);
    const span *key = wanted;
    return held.size == key->size && span_compare(held, *key) == 0;
}

static uint64_t hash_of(const void *set, uint32_t n)
{
    span key = key_set_at(set, n);
    return hash_bytes(0, key.data, key.size);
}

uint32_t key_set_find(const key_set *set, const void *key, size_t size)
{
    return hash_find(&set->table, hash_bytes(0, key, size), is_key, set, &(span){key, size});
}

uint32_t key_set_add(key_set *set, const void *key, size_t size)
{
    uint64_t hash = hash_bytes(0, key, size);
    uint32_t n = hash_find(&set->table, hash, is_key, set, &(span){key, size});
    if (n != HASH_NONE)
        return n;
    buffer_add(&set->keys, key, size);
    if (!set->key_size)
        buffer_add(&set->ends, &set->keys.size, sizeof set->keys.size);
    set->keys.failed =
        set->keys.failed || set->ends.failed || !hash_add(&set->table, hash, hash_of, set);
    return set->keys.failed ? HASH_NONE : set->table.count - 1;
}

void key_set_reset(key_set *set)
{
    if (set->table.count < set->table.slot_count / 64)
        hash_truncate(&set->table, 0, hash_of, set);
    hash_reset(&set->table);
    buffer_reset(&set->keys);
    buffer_reset(&set->ends);
}

void key_set_clear(key_set *set)
{
    buffer_clear(&set->keys);
    buffer_clear(&set->ends);
    hash_clear(&set->table);
}

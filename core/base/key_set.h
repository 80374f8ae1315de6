/* A set of byte strings, such as names, permutations or coset tables, numbered from 0 in the order
 * they were added. {0} is an empty one. If all have one size, {.key_size = size} saves memory. */
#ifndef CORE_BASE_KEY_SET_H
#define CORE_BASE_KEY_SET_H

#include "core/base/bytes.h"
#include "core/base/hash.h"

typedef struct {
    size_t key_size;  /* or 0 */
    buffer keys;      /* end to end */
    buffer ends;      /* a size_t for each key, unless key_size is set */
    hash_table table; /* with the count of keys */
} key_set;

/* The key's number, or HASH_NONE. Expected O(size). */
uint32_t key_set_find(const key_set *set, const void *key, size_t size);

/* The key's number, which is the old count if it is new; HASH_NONE when memory runs out. `key` is
 * not within the set. Expected amortized O(size). */
uint32_t key_set_add(key_set *set, const void *key, size_t size);

/* Valid until the next addition. O(1). */
static inline span key_set_at(const key_set *set, uint32_t n)
{
    if (set->key_size)
        return (span){set->keys.data + n * set->key_size, set->key_size};
    const size_t *ends = (const size_t *)(const void *)set->ends.data;
    size_t start = n ? ends[n - 1] : 0;
    return (span){set->keys.data + start, ends[n] - start};
}

/* Empties the set and keeps its memory. Linear in what it held. */
void key_set_reset(key_set *set);

/* Frees the memory and leaves an empty set, with the same key_size. */
void key_set_clear(key_set *set);

#endif

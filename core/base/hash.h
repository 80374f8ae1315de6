/* The hash table. It numbers entries from 0 in the order they come, and the caller keeps them;
 * key_set.h is one that keeps them itself. Linear probing, at most half full. {0} is empty. */
#ifndef CORE_BASE_HASH_H
#define CORE_BASE_HASH_H

#include "core/base/rng.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define HASH_NONE UINT32_MAX

typedef struct {
    uint32_t *slots; /* one more than an entry's number, or 0 */
    size_t slot_count;
    uint32_t count; /* of entries */
} hash_table;

/* Pass static functions, and the calls are inlined. The low bits of a hash must be good. */
typedef bool (*hash_is_key)(const void *entries, uint32_t n, const void *key);
typedef uint64_t (*hash_of_entry)(const void *entries, uint32_t n);

/* Quick, and free to change: nothing stored may depend on it. */
static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    uint64_t word = size;
    for (size_t at = 0; size < sizeof word && at < size; at++)
        word = word << 8 | text[at];
    for (size_t at = 0; at + sizeof word < size; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        hash = ((hash << 23 | hash >> 41) ^ word) * 0x9e3779b97f4a7c15;
    }
    if (size >= sizeof word)
        memcpy(&word, text + size - sizeof word, sizeof word);
    return rng_mix(hash, word * 0x9e3779b97f4a7c15);
}

/* The slot of the key's entry, or the free one where it would go. The table has slots. */
__attribute__((always_inline)) static inline uint32_t *
hash_slot(const hash_table *t, uint64_t hash, hash_is_key is, const void *entries, const void *key)
{
    for (;; hash++) {
        uint32_t *slot = &t->slots[hash & (t->slot_count - 1)];
        if (!*slot || is(entries, *slot - 1, key))
            return slot;
    }
}

/* The number of the key's entry, or HASH_NONE. Expected O(1). */
__attribute__((always_inline)) static inline uint32_t
hash_find(const hash_table *t, uint64_t hash, hash_is_key is, const void *entries, const void *key)
{
    return t->count ? *hash_slot(t, hash, is, entries, key) - 1 : HASH_NONE;
}

static inline void hash_place(hash_table *t, uint64_t hash, uint32_t n)
{
    while (t->slots[hash & (t->slot_count - 1)])
        hash++;
    t->slots[hash & (t->slot_count - 1)] = n + 1;
}

/* Takes in the entry numbered t->count, whose key hash_find did not find. False when there is no
 * room, and nothing has changed. Expected amortized O(1). */
__attribute__((always_inline)) static inline bool
hash_add(hash_table *t, uint64_t hash, hash_of_entry hash_of, const void *entries)
{
    if (t->count == t->slot_count / 2) {
        size_t slot_count = t->count ? 2 * t->slot_count : 64;
        uint32_t *slots = t->count < 1U << 30 ? calloc(slot_count, sizeof *slots) : NULL;
        if (!slots)
            return false;
        free(t->slots);
        *t = (hash_table){slots, slot_count, t->count};
        for (uint32_t n = 0; n < t->count; n++)
            hash_place(t, hash_of(entries, n), n);
    }
    hash_place(t, hash, t->count++);
    return true;
}

/* Forgets all but the first `count` entries, in as many steps as it forgets. No probe for an
 * earlier entry passes over a later one, so the last can simply be erased. */
__attribute__((always_inline)) static inline void
hash_truncate(hash_table *t, uint32_t count, hash_of_entry hash_of, const void *entries)
{
    for (; t->count > count; t->count--) {
        uint64_t hash = hash_of(entries, t->count - 1);
        while (t->slots[hash & (t->slot_count - 1)] != t->count)
            hash++;
        t->slots[hash & (t->slot_count - 1)] = 0;
    }
}

/* Empties the table and keeps its memory. O(slot_count). */
static inline void hash_reset(hash_table *t)
{
    if (t->count)
        memset(t->slots, 0, t->slot_count * sizeof *t->slots);
    t->count = 0;
}

static inline void hash_clear(hash_table *t)
{
    free(t->slots);
    *t = (hash_table){0};
}

#endif

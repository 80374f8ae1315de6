#include "core/search/orbits/witnesses.h"

#include "core/base/pages.h"

enum { FIRST_BYTES = 1 << 16, MOST_BYTES = 1 << 26, GROWTH = 4 };

void witnesses_forget(witnesses *k)
{
    free(k->slots);
    buffer_clear(&k->tables);
    *k = (witnesses){0};
}

static size_t slot_size(size_t key_size)
{
    return sizeof(uint32_t) + key_size;
}

static char *slot_of(const witnesses *k, const void *key)
{
    uint64_t slot = (hash_bytes(0, key, k->key_size) >> 32) * k->slot_count >> 32;
    return k->slots + slot * slot_size(k->key_size);
}

uint32_t witnesses_find(const witnesses *k, const void *key, size_t size)
{
    uint32_t number = 0;
    const char *slot = size == k->key_size ? slot_of(k, key) : NULL;
    if (slot && memcmp(slot + sizeof number, key, size) == 0)
        memcpy(&number, slot, sizeof number);
    return number - 1;
}

/* It does if the keys or their number have outgrown the slots, or the witnesses their share.
 * Returns whether it did. */
static bool start_afresh(witnesses *k, size_t key_size)
{
    size_t bytes = k->slot_count * slot_size(k->key_size);
    bool grows = k->learnt > k->slot_count / 2 && bytes * 2 < MOST_BYTES;
    if (key_size == k->key_size && !grows && k->tables.size < MOST_BYTES / 2 && !k->tables.failed)
        return false;
    witnesses_forget(k);
    bytes = bytes < FIRST_BYTES / 2 ? FIRST_BYTES : grows ? GROWTH * bytes : bytes;
    size_t count = bytes / slot_size(key_size);
    k->slots = count ? pages_large(calloc(count, slot_size(key_size)), bytes) : NULL;
    if (k->slots)
        *k = (witnesses){key_size, count, .slots = k->slots};
    return true;
}

void witnesses_learn(witnesses *k, const key_set *members, uint32_t number, const int32_t *table,
                     size_t entries)
{
    if (members->key_size < k->key_size || start_afresh(k, members->key_size))
        return;
    if (number == HASH_NONE) {
        number = (uint32_t)(k->tables.size / sizeof *table / entries);
        buffer_add(&k->tables, table, entries * sizeof *table);
    }
    number++;
    for (uint32_t i = 0; i < members->table.count && !k->tables.failed; i++) {
        const char *key = key_set_at(members, i).data;
        memcpy(mempcpy(slot_of(k, key), &number, sizeof number), key, k->key_size);
    }
    k->learnt += members->table.count;
}

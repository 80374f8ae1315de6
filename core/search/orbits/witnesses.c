#include "core/search/orbits/witnesses.h"

#include "core/base/pages.h"

enum { FIRST_BYTES = 1 << 16, MOST_BYTES = 1 << 26, GROWTH = 4 };

typedef struct {
    uint32_t number, size;
} slot_head;

void witnesses_forget(witnesses *k)
{
    free(k->slots);
    buffer_clear(&k->tables);
    *k = (witnesses){0};
}

static size_t slot_size(size_t key_size)
{
    return sizeof(slot_head) + key_size;
}

static char *slot_of(const witnesses *k, const void *key, size_t size)
{
    uint64_t slot = (hash_bytes(0, key, size) >> 32) * k->slot_count >> 32;
    return k->slots + slot * slot_size(k->key_size);
}

uint32_t witnesses_find(const witnesses *k, const void *key, size_t size)
{
    if (size > k->key_size)
        return HASH_NONE;
    const char *slot = slot_of(k, key, size);
    slot_head head;
    memcpy(&head, slot, sizeof head);
    return head.size == size && !memcmp(slot + sizeof head, key, size) ? head.number : HASH_NONE;
}

/* It does if the keys or their number have outgrown the slots, or the witnesses their share.
 * Returns whether it did. */
static bool start_afresh(witnesses *k, size_t key_size)
{
    size_t bytes = k->slot_count * slot_size(k->key_size);
    bool grows = k->learnt > k->slot_count / 2 && bytes * 2 < MOST_BYTES;
    key_size = key_size > k->key_size ? key_size : k->key_size;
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
    if (start_afresh(k, members->key_size))
        return;
    if (number == HASH_NONE) {
        number = (uint32_t)(k->tables.size / sizeof *table);
        buffer_add(&k->tables, table, entries * sizeof *table);
    }
    slot_head head = {number, (uint32_t)members->key_size};
    for (uint32_t i = 0; i < members->table.count && !k->tables.failed; i++) {
        const char *key = key_set_at(members, i).data;
        memcpy(mempcpy(slot_of(k, key, head.size), &head, sizeof head), key, head.size);
    }
    k->learnt += members->table.count;
}

#include "core/word/text/names.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

const char *names_at(const name_set *set, uint32_t i, size_t *size)
{
    size_t start = i ? set->ends[i - 1] : 0;
    *size = set->ends[i] - start;
    return set->bytes.data + start;
}

/* The slot that holds the name, or the free one where it belongs. */
static uint32_t *slot_of(const name_set *set, const char *name, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)name[i]) * 0x100000001b3U;
    for (hash = rng_mix(hash, 0);; hash++) {
        uint32_t *slot = &set->slots[hash & (set->slot_count - 1)];
        if (*slot == 0)
            return slot;
        size_t held_size = 0;
        const char *held = names_at(set, *slot - 1, &held_size);
        if (held_size == size && memcmp(held, name, size) == 0)
            return slot;
    }
}

uint32_t names_find(const name_set *set, const char *name, size_t size)
{
    return set->count ? *slot_of(set, name, size) - 1 : NAME_NONE;
}

static bool grow(name_set *set)
{
    size_t slot_count = set->slot_count ? 2 * set->slot_count : 16;
    size_t *ends = realloc(set->ends, slot_count / 2 * sizeof *ends);
    if (!ends)
        return false;
    set->ends = ends;
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(set->slots);
    set->slots = slots;
    set->slot_count = slot_count;
    for (uint32_t i = 0; i < set->count; i++) {
        size_t size = 0;
        const char *name = names_at(set, i, &size);
        *slot_of(set, name, size) = i + 1;
    }
    return true;
}

uint32_t names_add(name_set *set, const char *name, size_t size)
{
    if (set->count == set->slot_count / 2 && !grow(set))
        return NAME_NONE;
    uint32_t *slot = slot_of(set, name, size);
    if (*slot == 0) {
        buffer_add(&set->bytes, name, size);
        if (set->bytes.failed)
            return NAME_NONE;
        set->ends[set->count] = set->bytes.size;
        *slot = ++set->count;
    }
    return *slot - 1;
}

void names_clear(name_set *set)
{
    buffer_clear(&set->bytes);
    free(set->ends);
    free(set->slots);
    *set = (name_set){0};
}

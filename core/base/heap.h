/* A binary heap in a buffer, least first. It has no way to change an entry: push another, and pass
 * over the stale one when it comes out. */
#ifndef CORE_BASE_HEAP_H
#define CORE_BASE_HEAP_H

#include "core/base/buffer.h"

typedef struct {
    int64_t key;
    float tie; /* orders equal keys */
    uint32_t id;
} heap_entry;

static inline bool heap_before(heap_entry a, heap_entry b)
{
    return (a.key < b.key) | ((a.key == b.key) & (a.tie < b.tie));
}

/* Sets heap->failed when memory runs out. O(log size). */
static inline void heap_push(buffer *heap, heap_entry entry)
{
    if (!buffer_reserve(heap, sizeof entry))
        return;
    heap_entry *all = (heap_entry *)heap->data;
    size_t i = heap->size / sizeof entry;
    for (; i && heap_before(entry, all[(i - 1) / 2]); i = (i - 1) / 2)
        all[i] = all[(i - 1) / 2];
    all[i] = entry;
    heap->size += sizeof entry;
}

/* The heap is not empty. O(log size). */
static inline heap_entry heap_pop(buffer *heap)
{
    heap_entry *all = (heap_entry *)heap->data;
    heap_entry least = all[0];
    heap->size -= sizeof least;
    size_t count = heap->size / sizeof least;
    size_t i = 0;
    for (size_t child = 1; child < count; i = child, child = 2 * i + 1) {
        child += heap_before(all[child + 1], all[child]);
        if (!heap_before(all[child], all[count]))
            break;
        all[i] = all[child];
    }
    all[i] = all[count];
    return least;
}

#endif

/* Buffers as working arrays, which keep their memory from one use to the next. */
#ifndef CORE_BASE_SCRATCH_H
#define CORE_BASE_SCRATCH_H

#include "core/base/buffer.h"

#include <string.h>

/* Room for `count` items with any contents, or NULL. It lasts until the buffer's next use. */
static inline void *scratch_array(buffer *b, size_t count, size_t size)
{
    if (b->data && count * size <= b->capacity)
        return b->data;
    buffer_clear(b);
    return buffer_reserve(b, count * size);
}

/* The same, filled with zeros. */
static inline void *scratch_zeros(buffer *b, size_t count, size_t size)
{
    void *items = scratch_array(b, count, size);
    return items ? memset(items, 0, count * size) : NULL;
}

#endif

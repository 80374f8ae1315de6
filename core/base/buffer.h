/* A growing run of bytes; {0} is an empty one. Running out of memory sets `failed` and makes later
 * additions do nothing, so a writer checks once, at the end. */
#ifndef CORE_BASE_BUFFER_H
#define CORE_BASE_BUFFER_H

#include "core/base/error.h"

#include <string.h>

typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} buffer;

/* Makes room for `more` bytes after the end and returns where they go, or NULL. The caller adds
 * what it wrote to `size`. Amortized O(1). */
char *buffer_reserve(buffer *b, size_t more);

void buffer_add(buffer *b, const void *bytes, size_t size);
void buffer_add_text(buffer *b, const char *text);
void buffer_printf(buffer *b, const char *format, ...) PRINTF_LIKE(2, 3);

/* buffer_add for a hot loop and a small, constant size. False if memory runs out. */
static inline bool buffer_push(buffer *b, const void *item, size_t size)
{
    if (b->size + size > b->capacity && !buffer_reserve(b, size))
        return false;
    memcpy(b->data + b->size, item, size);
    b->size += size;
    return true;
}

/* The contents with a NUL after them, valid until the next change; "" if the buffer failed. */
const char *buffer_text(buffer *b);

/* A stallings_sink whose context is a buffer. */
bool buffer_sink(void *b, const char *bytes, size_t size);

/* Empties the buffer and keeps its memory. */
void buffer_reset(buffer *b);

/* Frees the memory and leaves an empty buffer. */
void buffer_clear(buffer *b);

/* Whether it holds too much memory to be kept for its next use. */
static inline bool buffer_is_huge(const buffer *b)
{
    return b->capacity > (size_t)32 << 20;
}

#endif

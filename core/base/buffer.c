#include "core/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *buffer_reserve(buffer *b, size_t more)
{
    if (b->failed)
        return NULL;
    if (b->data && more <= b->capacity - b->size)
        return b->data + b->size;
    size_t capacity = b->size + more;
    if (capacity < b->capacity * 2)
        capacity = b->capacity * 2;
    if (capacity < 64)
        capacity = 64;
    char *data = more < SIZE_MAX / 4 ? realloc(b->data, capacity) : NULL;
    if (!data) {
        b->failed = true;
        return NULL;
    }
    b->data = data;
    b->capacity = capacity;
    return data + b->size;
}

void buffer_add(buffer *b, const void *bytes, size_t size)
{
    char *end = buffer_reserve(b, size);
    if (end && size) {
        memcpy(end, bytes, size);
        b->size += size;
    }
}

void buffer_add_text(buffer *b, const char *text)
{
    buffer_add(b, text, strlen(text));
}

void buffer_printf(buffer *b, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *end = buffer_reserve(b, size + 1);
    if (!end)
        return;
    va_start(values, format);
    vsnprintf(end, size + 1, format, values);
    va_end(values);
    b->size += size;
}

const char *buffer_text(buffer *b)
{
    char *end = buffer_reserve(b, 1);
    if (!end)
        return "";
    *end = '\0';
    return b->data;
}

bool buffer_sink(void *b, const char *bytes, size_t size)
{
    buffer *into = b;
    buffer_add(into, bytes, size);
    return !into->failed;
}

void buffer_reset(buffer *b)
{
    b->size = 0;
    b->failed = false;
}

void buffer_clear(buffer *b)
{
    free(b->data);
    *b = (buffer){0};
}

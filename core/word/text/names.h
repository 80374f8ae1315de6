/* A set of byte strings, numbered from 0 in the order they were added; {0} is an empty one. */
#ifndef CORE_WORD_TEXT_NAMES_H
#define CORE_WORD_TEXT_NAMES_H

#include "core/base/buffer.h"

#define NAME_NONE UINT32_MAX

typedef struct {
    buffer bytes; /* the names, end to end */
    size_t *ends;
    uint32_t *slots; /* open addressing, at most half full: a name's number + 1, or 0 */
    uint32_t count;
    size_t slot_count;
} name_set;

/* The name's number, or NAME_NONE. Expected O(size). */
uint32_t names_find(const name_set *set, const char *name, size_t size);

/* The name's number, a new one if need be; NAME_NONE when memory runs out. Amortized O(size). */
uint32_t names_add(name_set *set, const char *name, size_t size);

/* The start of name i, with its size in *size. Valid until the next addition. O(1). */
const char *names_at(const name_set *set, uint32_t i, size_t *size);

void names_clear(name_set *set);

#endif

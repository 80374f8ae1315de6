/* All the reduced words up to a length, and which of them are blocked: a prefix or an extension of
 * one that has been taken. They serve as the halves of basis words (see bases.h).
 *
 * A half is known by its length and its number, its place in lexicographic order. It also has a
 * slot, where the halves of one length and last letter lie together, again in order. */
#ifndef CORE_SEARCH_WORDS_HALVES_H
#define CORE_SEARCH_WORDS_HALVES_H

#include "core/word/letter.h"

#include <stdbool.h>

enum { HALVES_LIMIT = 1 << 22 };

typedef struct {
    int length;
    uint32_t number;
} half;

typedef struct {
    uint32_t letters;
    int longest;
    uint32_t *first;    /* by length: how many halves are shorter */
    uint32_t *slot;     /* by first[length] + number */
    letter *last;       /* likewise */
    uint32_t *number;   /* by slot */
    uint16_t *blockers; /* by slot */
} halves;

/* How many there are, or anything above HALVES_LIMIT. */
int64_t halves_count(int ambient_rank, int64_t longest);

bool halves_init(halves *h, int ambient_rank, int longest);
void halves_clear(halves *h);

static inline uint32_t halves_of_length(const halves *h, int length)
{
    return h->first[length + 1] - h->first[length];
}

static inline letter half_last(const halves *h, half w)
{
    return h->last[h->first[w.length] + w.number];
}

static inline bool half_is_blocked(const halves *h, half w)
{
    return h->blockers[h->slot[h->first[w.length] + w.number]] != 0;
}

/* Without its last letter. */
static inline half half_prefix(const halves *h, half w)
{
    return (half){w.length - 1, w.length > 1 ? w.number / (h->letters - 1) : 0};
}

/* Takes w (change 1) or gives it back (-1). Returns the steps taken: the halves it blocks. */
uint32_t halves_take(halves *h, half w, int change);

#endif

/* Relators, prepared for tracing through a coset table. */
#ifndef CORE_SEARCH_TABLES_RELATORS_H
#define CORE_SEARCH_TABLES_RELATORS_H

#include "core/word/words.h"

/* A longer relator hardly ever closes in a partial table, and is checked on complete ones only. */
enum { MAX_TRACED_LENGTH = 4096 };

typedef struct {
    const letter *word;
    int length, period;  /* it is a power of its first `period` letters */
    uint64_t generators; /* the bit g mod 64 for each generator in it */
} relator;

typedef struct {
    /* Cyclically reduced, not trivial, no two the same, shortest first. A normal search adds its
     * own after the `traced` ones. */
    relator *list;
    int traced;
    relator *late;
    int late_count;

    /* The first `rotated` relators are short enough for it to pay to trace just the rotations that
     * pass through a new edge. Those that start with x, of the relators and their inverses, are
     * rotations[first_rotation[x] .. first_rotation[x + 1]). */
    int rotated;
    relator *rotations;
    int *first_rotation;

    letter *doubled;
    const stallings_words *words;
} relators;

static inline uint64_t generator_bit(int x)
{
    return (uint64_t)1 << (x >> 1 & 63);
}

/* The cyclically reduced middle of a reduced word, which it points into. O(length). */
relator relator_of(const letter *word, size_t length);

/* Borrows `words`. Clear it even if this fails. Leaves room for `spare` more in the list. */
bool relators_init(relators *r, const stallings_words *words, int max_index, int spare);
void relators_clear(relators *r);

#endif

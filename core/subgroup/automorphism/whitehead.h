/* Whitehead moves, and the automorphism that a run of them makes.
 *
 * A move has a multiplier m and a set of letters that holds neither m nor its inverse. It puts m
 * before each letter of the set, and so m's inverse after each of their inverses. The set may also
 * hold the base letter, 2 * ambient rank, which stands for conjugating the result by m. */
#ifndef CORE_SUBGROUP_AUTOMORPHISM_WHITEHEAD_H
#define CORE_SUBGROUP_AUTOMORPHISM_WHITEHEAD_H

#include "core/word/words.h"

typedef struct {
    letter multiplier;
    uint32_t size;
    letter *set;
} move;

/* Appends a move to a run of them, which is a buffer. O(size). */
void moves_add(buffer *run, const move *m);

/* The generators' images under the whole run, or under its inverse. Each letter of a set costs the
 * length of one image on the way. */
stallings_status moves_compose(stallings_words **images, const buffer *run, int ambient_rank,
                               bool inverse, stallings_error *error);

#endif

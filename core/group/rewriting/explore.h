/* Looking for better generators of a small presentation. It goes best first through three kinds of
 * move: Nielsen's, products of two relators, and exchanges of a generator for a repeated piece. */
#ifndef CORE_GROUP_REWRITING_EXPLORE_H
#define CORE_GROUP_REWRITING_EXPLORE_H

#include "core/group/rewriting/simplify.h"

/* A larger presentation is left as it is. */
enum { EXPLORE_MOST_RANK = 16, EXPLORE_MOST_LETTERS = 2000 };

/* It gives up when this share of a search's cost has gone by with nothing better found, or after so
 * many steps in all. */
enum { EXPLORE_SHARE = 24, EXPLORE_MOST_WORK = 30000000 };

/* The generators that a word holds, and those that it holds twice or more, as bits. */
static inline uint32_t word_generators(uint32_t *twice, const letter *word, size_t length)
{
    uint32_t once = 0;
    *twice = 0;
    for (size_t k = 0; k < length; k++) {
        *twice |= once & 1U << word[k] / 2;
        once |= 1U << word[k] / 2;
    }
    return once;
}

/* Moves `s` on to the best presentation met, with its relators shortest first. It stops at one in
 * which some relator holds a generator just once, and sets *frees. False when memory runs out. */
bool explore(simplified *s, bool *frees, const search_cost *goal);

#endif

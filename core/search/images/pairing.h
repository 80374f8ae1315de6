/* Which two generators should be the pair, and the search for a presentation that has a good two.
 */
#ifndef CORE_SEARCH_IMAGES_PAIRING_H
#define CORE_SEARCH_IMAGES_PAIRING_H

#include "core/word/words.h"

enum { PAIRING_MOST_RANK = 16 }; /* later generators are not considered */

typedef struct {
    size_t cost;
    int a, b;
    size_t fewest_others; /* letters beyond a and b, in the relator that has the fewest */
} pairing;

/* Linear in the relators. */
pairing pairing_best(const stallings_words *relators);

/* Goes best first through Nielsen moves, products of relators and exchanges of a generator for a
 * repeated piece, and replaces the relators by the best presentation met, and `images` by the same
 * elements in its generators. It makes about `moves` moves, and many times more while the best is a
 * dear one. False when memory runs out. */
bool pairing_improve(stallings_words **relators, stallings_words **images, size_t moves);

#endif

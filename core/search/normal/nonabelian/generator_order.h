/* The order in which generators get their images, and the relators that each completes.
 *
 * The next generator is the first one without an image in the relator that lacks the fewest. Among
 * those that lack one, a relator that determines it goes first; other ties go to the earlier
 * relator. Generators in no relator come last. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_GENERATOR_ORDER_H
#define CORE_SEARCH_NORMAL_NONABELIAN_GENERATOR_ORDER_H

#include "core/base/arena.h"
#include "core/word/words.h"

typedef struct {
    letter x;
    int times;
} syllable;

/* A relator, as the greatest power of a word. */
typedef struct factored_relator {
    syllable *syllables;
    int length, power;
    int letters;                         /* of the whole */
    const struct factored_relator *next; /* that the same generator completes */
} factored_relator;

typedef struct {
    int generator;
    const factored_relator *completed;

    /* If one of those has the generator just once: that one, and the syllable. */
    const factored_relator *defining;
    int place;
} order_step;

/* One for each generator. O(letters + ambient rank * relators), and the sorting. */
order_step *order_generators(arena *a, const stallings_words *relators, int ambient_rank);

/* Has the step check one more relator, in its own and earlier generators, before the others. If it
 * follows from those, the search finds the same maps at the same positions. */
void order_add_relator(arena *a, order_step *step, const letter *word, size_t length);

#endif

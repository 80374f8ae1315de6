/* A better presentation of the same group, for the search by pairs: redundant generators are
 * dropped (Tietze), and pairing.h looks for generators of which all but the first two are rare
 * in some relators. Positions depend on the outcome, so it is part of the database format. */
#ifndef CORE_SEARCH_IMAGES_GENERATORS_H
#define CORE_SEARCH_IMAGES_GENERATORS_H

#include "core/word/words.h"

typedef struct {
    stallings_words *relators; /* cyclically reduced; fewest letters beyond a and b first */
    stallings_words *images;   /* each of the user's generators, in the new ones */
} generator_change;

/* The ambient rank is at least 2, and stays so. `moves` is as for pairing_improve. False when
 * memory runs out; clear it in either case. */
bool generators_choose(generator_change *g, const stallings_words *relators, size_t moves);
void generators_clear(generator_change *g);

#endif

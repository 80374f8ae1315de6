/* Generators that the relators show to be conjugate, as those of a Wirtinger presentation are.
 * Their images lie in one class.
 *
 * `kin` has a letter for each generator, to which that one is conjugate: its own, or one of the
 * earliest generator that is known to be. */
#ifndef CORE_SEARCH_IMAGES_CONJUGATES_H
#define CORE_SEARCH_IMAGES_CONJUGATES_H

#include "core/word/words.h"

/* From the relators w x w^-1 y, where an involution may stand for its inverse. They are cyclically
 * reduced. Nearly always linear. */
void conjugates_find(letter *kin, const stallings_words *relators);

/* Adds what is known of some old generators, in which `originals` gives these. O(rank^2). */
void conjugates_inherit(letter *kin, const stallings_words *originals, const letter *old_kin);

#endif

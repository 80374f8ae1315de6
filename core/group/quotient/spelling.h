/* A word as text, with its repeats written as powers. */
#ifndef CORE_GROUP_QUOTIENT_SPELLING_H
#define CORE_GROUP_QUOTIENT_SPELLING_H

#include "core/word/words.h"

/* Appends a word that is not empty, as in "a^5(bA)^3b". O(length), times 64 at worst. */
void spell_with_powers(buffer *out, const letter *word, size_t length, int ambient_rank);

#endif

/* Writing words in other generators. */
#ifndef CORE_GROUP_REWRITING_SUBSTITUTE_H
#define CORE_GROUP_REWRITING_SUBSTITUTE_H

#include "core/word/words.h"

static inline size_t letters_in(const stallings_words *words)
{
    return words_start(words, words->count);
}

/* Values that leave each generator as it is, but for g; or NULL when memory runs out. */
stallings_words *substitute_one(int ambient_rank, int g, const letter *value, size_t length);

static inline stallings_words *substitute_identity(int ambient_rank)
{
    return substitute_one(ambient_rank, -1, NULL, 0);
}

/* The words with the g-th of `values` for each generator g, or NULL when memory runs out. Relators
 * are `cyclic`: they are cyclically reduced, and dropped when trivial. Linear in the result before
 * it is reduced. */
stallings_words *substitute(const stallings_words *words, const stallings_words *values,
                            bool cyclic);

/* Appends a word as a relator, which spoils it. False when memory runs out. */
bool substitute_add_relator(stallings_words *relators, letter *word, size_t length);

#endif

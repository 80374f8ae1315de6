/* A list of words, stored end to end. Every word is freely reduced; the identity has no letters. */
#ifndef CORE_WORD_WORDS_H
#define CORE_WORD_WORDS_H

#include "core/base/buffer.h"
#include "core/word/letter.h"

struct stallings_words {
    int ambient_rank; /* every letter is below twice this */
    size_t count;     /* of words */
    letter *letters;
    size_t *ends; /* word i is letters[ends[i - 1] .. ends[i]), the first from 0 */
    size_t letter_capacity, word_capacity;
};

/* An empty list, or NULL. */
stallings_words *words_new(int ambient_rank);

/* Appends a word, reducing it. False when memory runs out. Amortized O(length). */
bool words_add(stallings_words *words, const letter *word, size_t length);

static inline size_t words_start(const stallings_words *words, size_t i)
{
    return i ? words->ends[i - 1] : 0;
}

static inline const letter *words_at(const stallings_words *words, size_t i)
{
    return words->letters + words_start(words, i);
}

static inline size_t words_length(const stallings_words *words, size_t i)
{
    return words->ends[i] - words_start(words, i);
}

/* Appends the word's canonical spelling, "1" for the identity. O(length). */
void word_spell(buffer *out, const letter *word, size_t length, int ambient_rank);

/* Appends all the words with commas between, "1" for an empty list. O(letters). */
void words_spell(buffer *out, const stallings_words *words);

#endif

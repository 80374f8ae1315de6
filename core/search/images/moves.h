/* Changes to a presentation that keep its group. Each returns new words, or NULL if memory runs
 * out.
 */
#ifndef CORE_SEARCH_IMAGES_MOVES_H
#define CORE_SEARCH_IMAGES_MOVES_H

#include "core/word/words.h"

/* No move may take the words past so many letters, unless they had more. */
enum { MOVES_MOST_LETTERS = 2000 };

/* Generator g becomes `word`; with `drops`, the last generator then takes its number. */
typedef struct {
    int g;
    const letter *word;
    size_t length;
    bool drops;
} substitution;

static inline size_t letters_in(const stallings_words *words)
{
    return words_start(words, words->count);
}

static inline size_t occurrences(const letter *word, size_t length, int g)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += word[i] / 2 == g;
    return count;
}

/* Relators are `cyclic`: they are cyclically reduced, and dropped when trivial. Linear in the
 * result. */
stallings_words *moves_substitute(const stallings_words *words, substitution s, bool cyclic);

/* The substitution that drops the generator at this place of a relator, which has it only there.
 * Its word is left in `out`. */
substitution moves_solve(letter *out, const letter *relator, size_t length, size_t place);

/* Replaces the longest piece that relator i shares with relator j, or with its inverse, by the rest
 * of that. Quadratic in the two. */
stallings_words *moves_multiply(const stallings_words *relators, size_t i, size_t j, bool inverse);

enum { MOVES_MOST_EXCHANGED = 32 };

/* Less than half of a relator of at most that many letters, read cyclically. */
typedef struct {
    uint16_t relator, start, length;
} piece;

/* Whether the piece, or its inverse, comes again in its relator. If it were a new generator, some
 * old ones might then be left only once there, and so be redundant: *freed gets a bit for each of
 * those, among the first 16. */
bool moves_is_repeated(uint32_t *freed, const stallings_words *relators, piece p);

/* Exchanges generator g, which must be one of those, for the piece. Rewrites `images` in the new
 * generators or, if that is NULL, the relators. */
stallings_words *moves_exchange(const stallings_words *relators, piece p, int g,
                                const stallings_words *images);

#endif

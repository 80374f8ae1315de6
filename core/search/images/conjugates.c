#include "core/search/images/conjugates.h"

#include "core/word/cyclic.h"

enum { LONGEST_READ = 2000 };

static letter kin_of(const letter *kin, unsigned x)
{
    return (letter)(kin[x / 2] ^ (x & 1));
}

static void join(letter *kin, int ambient_rank, letter x, letter y)
{
    x = kin_of(kin, x);
    y = kin_of(kin, y);
    letter earlier = x < y ? x : y;
    letter later = x < y ? y : x;
    for (int g = 0; x / 2 != y / 2 && g < ambient_rank; g++)
        if (kin[g] / 2 == later / 2)
            kin[g] = earlier ^ kin[g] ^ later;
}

/* Whether the relator is w x w^-1 y, with x at this place in its first half. */
static bool is_mirrored(const letter *word, size_t length, size_t place, const bool *is_involution)
{
    for (size_t k = 1; k < length / 2; k++) {
        letter before = word[place >= k ? place - k : place + length - k];
        letter after = word[place + k];
        if (before / 2 != after / 2 || (before == after && !is_involution[before / 2]))
            return false;
    }
    return true;
}

void conjugates_find(letter *kin, const stallings_words *relators)
{
    bool is_involution[STALLINGS_MAX_RANK];
    for (int g = 0; g < relators->ambient_rank; g++) {
        kin[g] = (letter)(2 * g);
        is_involution[g] = false;
    }
    for (size_t i = 0; i < relators->count; i++) {
        const letter *word = words_at(relators, i);
        is_involution[word[0] / 2] |= words_length(relators, i) == 2 && word[0] == word[1];
    }
    for (size_t i = 0; i < relators->count; i++) {
        const letter *word = words_at(relators, i);
        size_t length = words_length(relators, i);
        for (size_t k = 0; length % 2 == 0 && length <= LONGEST_READ && k < length / 2; k++)
            if (is_mirrored(word, length, k, is_involution))
                join(kin, relators->ambient_rank, word[k], letter_inverse(word[k + length / 2]));
    }
}

/* The old letter to which a new generator is conjugate, or -1. */
static int old_class(const stallings_words *originals, size_t g, const letter *old_kin)
{
    const letter *word = words_at(originals, g);
    size_t around = word_conjugator(word, words_length(originals, g));
    return words_length(originals, g) == 2 * around + 1 ? kin_of(old_kin, word[around]) : -1;
}

void conjugates_inherit(letter *kin, const stallings_words *originals, const letter *old_kin)
{
    for (size_t g = 1; g < originals->count; g++) {
        int x = old_class(originals, g, old_kin);
        for (size_t h = 0; x >= 0 && h < g; h++) {
            int y = old_class(originals, h, old_kin);
            if (y >= 0 && x / 2 == y / 2)
                join(kin, (int)originals->count, (letter)(2 * g), (letter)((int)(2 * h) ^ x ^ y));
        }
    }
}

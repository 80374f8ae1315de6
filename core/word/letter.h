/* Letters. Generator g (from 0) is the letter 2g and its inverse is 2g + 1, so that the order of
 * the numbers is the canonical order a < A < b < B < ... */
#ifndef CORE_WORD_LETTER_H
#define CORE_WORD_LETTER_H

#include <stdint.h>

typedef uint16_t letter;

enum {
    LETTER_ALPHABET = 26, /* above this ambient rank letters are spelled x1, X1, x2, ... */
    LETTER_MAX_TEXT = 5   /* "X1024" */
};

static inline letter letter_inverse(unsigned x)
{
    return (letter)(x ^ 1);
}

/* Writes n in decimal, with no NUL, and returns the end. */
static inline char *decimal_spell(char *out, uint32_t n)
{
    char *end = out + 1;
    for (uint32_t rest = n; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit > out; n /= 10)
        *--digit = (char)('0' + n % 10);
    return end;
}

/* Writes x as the canonical form spells it, with no NUL, and returns the end. */
static inline char *letter_spell(char *out, unsigned x, int ambient_rank)
{
    if (ambient_rank <= LETTER_ALPHABET) {
        *out = (char)((x & 1 ? 'A' : 'a') + (x >> 1));
        return out + 1;
    }
    *out = x & 1 ? 'X' : 'x';
    return decimal_spell(out + 1, (x >> 1) + 1);
}

#endif

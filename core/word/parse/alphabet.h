/* Generators with names of the user's choosing; {0} is no alphabet. A name with its first letter
 * made a capital is its inverse, unless that is a name too. x1, x_1 and x_{1} are one name. */
#ifndef CORE_WORD_PARSE_ALPHABET_H
#define CORE_WORD_PARSE_ALPHABET_H

#include "core/base/key_set.h"
#include "core/word/letter.h"

typedef struct {
    key_set names;
    size_t longest;
    uint16_t
        of_letter[64]; /* by an ASCII letter's low six bits: 1 + the letter that it names, or 0 */
    bool tangled; /* as in a,b,ab: names written with nothing between might be split in two ways */
} named_alphabet;

/* Reads names between commas from plain text. Clear the alphabet even on failure. O(its size). */
stallings_status alphabet_init(named_alphabet *a, const char *at, const char *end,
                               stallings_error *error);

/* Finds the longest name at the start of plain text, and returns its end, or NULL. O(1). */
const char *alphabet_match(letter *x, const named_alphabet *a, const char *at, const char *end);

/* Whether the two have the same names in the same order. */
bool alphabet_equal(const named_alphabet *a, const named_alphabet *b);

/* Whether a name can start with this byte. */
bool alphabet_may_start(int c);

void alphabet_clear(named_alphabet *a);

#endif

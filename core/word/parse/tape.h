/* The letters being made, written straight into a list of words. The word at hand stays unreduced
 * until it ends, so every length is known without looking at a letter. That lets the tape go on
 * counting, with nothing stored, once more letters are made than it is allowed to hold.
 *
 * An operation works on the letters from `start` to the end, in time linear in what it leaves. */
#ifndef CORE_WORD_PARSE_TAPE_H
#define CORE_WORD_PARSE_TAPE_H

#include "core/word/words.h"

typedef struct {
    stallings_words *words;  /* NULL when only counting */
    size_t size;             /* letters: the finished words, then the one at hand */
    size_t count;            /* finished words */
    size_t spent;            /* letters made on all lists, those that cancelled included */
    size_t most;             /* that `spent` may be at all: a power of 2 */
    size_t allowance;        /* the most that `spent` may be while storing */
    stallings_status status; /* why an operation returned false: the limit, or memory */
} letter_tape;

/* Starts on an empty list, which stays the caller's; NULL only counts. */
static inline void tape_load(letter_tape *t, stallings_words *words)
{
    t->words = t->spent <= t->allowance ? words : NULL;
    t->size = t->count = 0;
}

/* Adds n letters, for the caller to fill in if `words` is still set. */
bool tape_extend(letter_tape *t, uint64_t n);

bool tape_push(letter_tape *t, letter x);

/* Adds ASCII letters, a as generator 0, and sets in *used the bit of each generator among them. */
bool tape_push_text(letter_tape *t, uint32_t *used, const char *text, size_t size);

void tape_invert(letter_tape *t, size_t start);

/* |exponent| is at most 2^32. */
bool tape_power(letter_tape *t, size_t start, int64_t exponent);

/* With u before `middle` and v from there, these leave v⁻¹uv and u⁻¹v⁻¹uv. */
bool tape_conjugate(letter_tape *t, size_t start, size_t middle);
bool tape_commutator(letter_tape *t, size_t start, size_t middle);

/* Reduces the word at hand and adds it to the list. */
bool tape_end_word(letter_tape *t);

#endif

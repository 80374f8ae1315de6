#include "core/word/parse/tape.h"

#include <stdlib.h>
#include <string.h>

static bool stop(letter_tape *t, stallings_status status)
{
    t->status = status;
    return false;
}

bool tape_extend(letter_tape *t, uint64_t n)
{
    if (n > t->most - t->spent)
        return stop(t, STALLINGS_LIMIT);
    t->spent += n;
    t->size += n;
    if (t->spent > t->allowance)
        t->words = NULL;
    if (!t->words || t->size <= t->words->letter_capacity)
        return true;
    size_t capacity = t->size + t->size / 4 + 64;
    letter *grown = reallocarray(t->words->letters, capacity, sizeof *grown);
    if (!grown)
        return stop(t, STALLINGS_NO_MEMORY);
    t->words->letters = grown;
    t->words->letter_capacity = capacity;
    return true;
}

bool tape_push(letter_tape *t, letter x)
{
    if (!tape_extend(t, 1))
        return false;
    if (t->words)
        t->words->letters[t->size - 1] = x;
    return true;
}

/* In ASCII the low five bits count through the alphabet from 1, and the next is clear in a capital.
 */
static letter letter_of(unsigned char c)
{
    return (letter)(2 * (c & 31) - 1 - (c >> 5 & 1));
}

bool tape_push_text(letter_tape *t, uint32_t *used, const char *text, size_t size)
{
    enum { BLOCK = 16 }; /* a loop of fixed length over a local copy is compiled to vector code */
    if (!tape_extend(t, size))
        return false;
    uint32_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits |= UINT32_C(1) << (text[i] & 31);
    *used = bits >> 1;
    if (!t->words)
        return true;
    letter *out = t->words->letters + t->size - size;
    for (; size >= BLOCK; size -= BLOCK, text += BLOCK, out += BLOCK) {
        unsigned char block[BLOCK];
        memcpy(block, text, BLOCK);
        for (int i = 0; i < BLOCK; i++)
            out[i] = letter_of(block[i]);
    }
    for (size_t i = 0; i < size; i++)
        out[i] = letter_of((unsigned char)text[i]);
    return true;
}

static void invert(letter *word, size_t length)
{
    for (size_t i = 0; 2 * i < length; i++) {
        letter x = word[i];
        word[i] = letter_inverse(word[length - 1 - i]);
        word[length - 1 - i] = letter_inverse(x);
    }
}

void tape_invert(letter_tape *t, size_t start)
{
    if (t->words)
        invert(t->words->letters + start, t->size - start);
}

bool tape_power(letter_tape *t, size_t start, int64_t exponent)
{
    size_t length = t->size - start;
    if (exponent == 0) {
        t->size = start;
        return true;
    }
    if (exponent < 0)
        tape_invert(t, start);
    if (!tape_extend(t, (uint64_t)(llabs(exponent) - 1) * length))
        return false;
    if (!t->words)
        return true;
    letter *word = t->words->letters + start;
    for (size_t total = t->size - start; length < total; length *= 2)
        memcpy(word + length, word,
               (total - length < length ? total - length : length) * sizeof *word);
    return true;
}

bool tape_conjugate(letter_tape *t, size_t start, size_t middle)
{
    size_t u = middle - start;
    size_t v = t->size - middle;
    if (!tape_extend(t, v))
        return false;
    if (t->words) {
        letter *word = t->words->letters + start;
        memmove(word + v, word, (u + v) * sizeof *word);
        memcpy(word, word + v + u, v * sizeof *word);
        invert(word, v);
    }
    return true;
}

bool tape_commutator(letter_tape *t, size_t start, size_t middle)
{
    size_t u = middle - start;
    size_t v = t->size - middle;
    if (!tape_power(t, start, 2))
        return false;
    if (t->words) {
        invert(t->words->letters + start, u);
        invert(t->words->letters + middle, v);
    }
    return true;
}

/* A length, at least 1, up to which the word is reduced: short of the first cancellation by little.
 */
static size_t reduced_prefix(const letter *word, size_t length)
{
    enum { BLOCK = 32 };
    size_t i = 1;
    for (; i + BLOCK <= length; i += BLOCK) {
        const letter *block = word + i - 1;
        letter cancels = 0;
        for (int k = 0; k < BLOCK; k++)
            cancels |= (letter)((letter)(block[k] ^ block[k + 1]) == 1);
        if (cancels)
            return i;
    }
    while (i < length && word[i] != letter_inverse(word[i - 1]))
        i++;
    return i;
}

static size_t reduce(letter *word, size_t length)
{
    size_t kept = length ? reduced_prefix(word, length) : 0;
    /* Whether a letter cancels is hard to predict, so it is computed, not branched on. */
    for (size_t i = kept; i < length; i++) {
        letter x = word[i];
        size_t cancels = kept && word[kept - 1] == letter_inverse(x);
        word[kept] = x;
        kept += 1 - 2 * cancels;
    }
    return kept;
}

bool tape_end_word(letter_tape *t)
{
    t->count++;
    stallings_words *words = t->words;
    if (!words)
        return true;
    size_t start = words_start(words, words->count);
    t->size = start + reduce(words->letters + start, t->size - start);
    if (!words_add(words, NULL, 0))
        return stop(t, STALLINGS_NO_MEMORY);
    words->ends[words->count - 1] = t->size;
    return true;
}

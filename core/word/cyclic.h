/* Reducing a word, freely or cyclically, and finding its root. Letters are integers of 8, 16 or 32
 * bits in which x ^ 1 is the inverse of x, so these serve presentations of any rank. They are
 * macros only to take the size of a letter from the type of `word`. */
#ifndef CORE_WORD_CYCLIC_H
#define CORE_WORD_CYCLIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Cancels neighbouring inverses in place, and gives the new length. O(length). */
#define word_reduce(word, length) sized_reduce((word), (length), sizeof *(word))

/* How many letters a freely reduced word loses at each end when it is cyclically reduced: what is
 * left starts at word + n, and has length - 2n letters. O(n). */
#define word_conjugator(word, length) sized_conjugator((word), (length), sizeof *(word))

/* Reduces freely and cyclically in place, to the array's start, and gives the new length.
 * O(length). */
#define word_reduce_cyclically(word, length)                                                       \
    sized_reduce_cyclically((word), (length), sizeof *(word))

/* The length of the shortest word that this is a power of, letter for letter; 0 for an empty one.
 * Here a letter may be of any type without padding. O(length log length). */
#define word_root(word, length) sized_root((word), (length), sizeof *(word))

static inline bool sized_cancel(const void *word, size_t i, size_t j, size_t size)
{
    if (size == 1)
        return (((const uint8_t *)word)[i] ^ ((const uint8_t *)word)[j]) == 1;
    if (size == 2)
        return (((const uint16_t *)word)[i] ^ ((const uint16_t *)word)[j]) == 1;
    return (((const uint32_t *)word)[i] ^ ((const uint32_t *)word)[j]) == 1;
}

static inline size_t sized_reduce(void *word, size_t length, size_t size)
{
    size_t end = 0;
    for (size_t i = 0; i < length; i++) {
        if (end && sized_cancel(word, end - 1, i, size))
            end--;
        else
            memmove((char *)word + size * end++, (char *)word + size * i, size);
    }
    return end;
}

static inline size_t sized_conjugator(const void *word, size_t length, size_t size)
{
    size_t n = 0;
    while (2 * n + 1 < length && sized_cancel(word, n, length - 1 - n, size))
        n++;
    return n;
}

static inline size_t sized_reduce_cyclically(void *word, size_t length, size_t size)
{
    length = sized_reduce(word, length, size);
    size_t n = sized_conjugator(word, length, size);
    if (n)
        memmove(word, (char *)word + size * n, size * (length - 2 * n));
    return length - 2 * n;
}

/* Divides the length by each of its prime factors for as long as the word repeats. */
static inline size_t sized_root(const void *word, size_t length, size_t size)
{
    size_t root = length;
    for (size_t rest = length, p = 2; rest > 1; p++) {
        p = p * p > rest ? rest : p;
        for (; rest % p == 0; rest /= p)
            if (!memcmp(word, (const char *)word + size * (root / p), size * (root - root / p)))
                root /= p;
    }
    return root;
}

#endif

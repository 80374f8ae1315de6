/* The generators and their inverses are sorted, and the word's two neighbours among them tried. */
#include "core/subgroup/product/divide.h"

#include <stdlib.h>

/* A step must save this share of the letters that it compared, which keeps the work linear. */
enum { SAVED_SHARE = 8 };

/* A generator, or its inverse if `name` is odd. */
typedef struct {
    const letter *letters;
    uint32_t length;
    product name;
} divisor;

static inline letter letter_at(const divisor *d, size_t i)
{
    return d->name % 2 ? letter_inverse(d->letters[d->length - 1 - i]) : d->letters[i];
}

static uint32_t common_start(const divisor *d, const divisor *e)
{
    uint32_t i = 0;
    while (i < d->length && i < e->length && letter_at(d, i) == letter_at(e, i))
        i++;
    return i;
}

/* Of equal words, the earliest in the list sorts last, next to a word that starts with it. */
static int compare_divisors(const void *a, const void *b)
{
    const divisor *d = a;
    const divisor *e = b;
    uint32_t i = common_start(d, e);
    if (i < d->length && i < e->length)
        return letter_at(d, i) - letter_at(e, i);
    if (d->length != e->length)
        return d->length < e->length ? -1 : 1;
    return (d->name < e->name) - (d->name > e->name);
}

/* The neighbour that shortens the word most, or NULL; and how many letters it has in common. */
static const divisor *best_divisor(uint32_t *common, const divisor *sorted, size_t count,
                                   const divisor *word)
{
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (compare_divisors(&sorted[middle], word) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const divisor *best = NULL;
    int64_t most_saved = 0;
    int64_t compared = 0;
    for (size_t i = low ? low - 1 : 0; i <= low && i < count; i++) {
        int64_t shared = common_start(&sorted[i], word);
        compared = shared > compared ? shared : compared;
        if (2 * shared - sorted[i].length > most_saved) {
            most_saved = 2 * shared - sorted[i].length;
            best = &sorted[i];
            *common = (uint32_t)shared;
        }
    }
    return most_saved * SAVED_SHARE >= compared ? best : NULL;
}

product divide_word(letter *word, size_t *length, products *p, const stallings_words *generators)
{
    size_t count = 2 * generators->count;
    divisor *sorted = calloc(count + 1, sizeof *sorted);
    if (!sorted) {
        p->failed = true;
        return 0;
    }
    for (size_t i = 0; i < count; i++)
        sorted[i] = (divisor){words_at(generators, i / 2),
                              (uint32_t)words_length(generators, i / 2), (product)i + 2};
    qsort(sorted, count, sizeof *sorted, compare_divisors);
    product_series quotient = {0};
    for (uint32_t common = 0;;) {
        const divisor *d =
            best_divisor(&common, sorted, count, &(divisor){word, (uint32_t)*length});
        if (!d)
            break;
        products_append(p, &quotient, d->name);
        for (uint32_t i = common; i < d->length; i++)
            word[2 * common - 1 - i] = letter_inverse(letter_at(d, i));
        word += 2 * common - d->length;
        *length -= 2 * common - d->length;
    }
    free(sorted);
    return products_total(p, &quotient);
}

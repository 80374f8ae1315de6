#include "core/group/cosets/weights.h"

#include "core/base/divisors.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_EXPONENT = 3, LONGEST_ROOT = 256 };

const table_word *weights_choose_power(const relator_set *s)
{
    const table_word *best = NULL;
    uint32_t exponent = LEAST_EXPONENT - 1;
    for (const table_word *w = s->relators; w < s->relators + s->count; w++) {
        if (w->period <= LONGEST_ROOT && w->length / w->period > exponent) {
            best = w;
            exponent = w->length / w->period;
        }
    }
    return best;
}

/* Adds the weights along the root from c, and returns where it leads. */
static coset weigh_root(uint64_t *sum, const coset_table *t, const table_word *w, coset c)
{
    for (uint32_t i = 0; i < w->period; i++) {
        *sum += t->weights[c + w->steps[i].forth];
        c = t->entries[c + w->steps[i].forth];
    }
    return c;
}

static void note_relation(coset_table *t, uint64_t exponent)
{
    if (exponent % t->modulus)
        t->modulus = (uint32_t)gcd(t->modulus, exponent);
}

/* A power goes around each cycle of its root a whole number of times. */
static void weigh_relator(coset_table *t, const table_word *w, bool *is_seen)
{
    memset(is_seen, 0, t->end / t->width);
    for (uint32_t start = 1; start < t->end / t->width && t->modulus > 1; start++) {
        uint64_t sum = 0;
        uint32_t length = 0;
        for (uint32_t v = start; !is_seen[v]; length += w->period) {
            is_seen[v] = true;
            v = weigh_root(&sum, t, w, v * t->width) / t->width;
        }
        if (length)
            note_relation(t, sum % t->modulus * (w->length / length));
    }
}

bool weights_find_order(coset_table *t, const relator_set *s, const table_word *power)
{
    bool *is_seen = malloc(t->end / t->width);
    if (!is_seen)
        return false;
    uint64_t sum = t->modulus - 1;
    weigh_root(&sum, t, power, t->width);
    note_relation(t, sum);
    /* The squares of involutions are not among the relators. */
    for (coset c = t->width; c < t->end; c += t->width)
        for (uint32_t x = 1; x < t->width; x++)
            if (t->entries[c + x] == c && t->inverse[x] == x)
                note_relation(t, 2 * (uint64_t)t->weights[c + x]);
    for (size_t i = 0; i < s->count; i++)
        weigh_relator(t, &s->relators[i], is_seen);
    free(is_seen);
    return true;
}

/* The element h^i t of coset number n becomes coset number (n - 1) * order + i + 1. The last go
 * first, so that nothing is written over before it is read. */
bool weights_unfold(coset_table *t)
{
    uint32_t *weights = t->weights;
    uint32_t order = t->modulus;
    uint32_t width = t->width;
    t->weights = NULL;
    bool ok = coset_table_reserve(t, t->alive * order);
    for (coset c = t->end - width; ok && c > NO_COSET; c -= width) {
        for (uint32_t i = order; i-- > 0;) {
            coset *row = t->entries + (size_t)(c - width) * order + (size_t)(i + 1) * width;
            row[MERGED_INTO] = NO_COSET;
            for (uint32_t x = 1; x < width; x++)
                row[x] = (t->entries[c + x] - width) * order +
                         ((i + weights[c + x]) % order + 1) * width;
        }
    }
    free(weights);
    t->alive *= ok ? order : 1;
    t->end = (t->alive + 1) * width;
    return ok;
}

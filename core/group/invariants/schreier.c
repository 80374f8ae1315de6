#include "core/group/invariants/schreier.h"

#include "core/base/divisors.h"
#include "core/base/scratch.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

void schreier_label(schreier_letter *label, const coset_action *a)
{
    size_t letters = action_letters(a);
    int32_t met = 1;
    schreier_letter next = 0;
    for (int32_t v = 0; v < a->degree; v++) {
        for (size_t x = 0; x < letters; x++) {
            int32_t w = action_step(a, v, x);
            if (w < v || (w == v && x & 1))
                continue;
            bool tree = w == met;
            schreier_letter y = next + (schreier_letter)(x & 1);
            label[(size_t)v * letters + x] = tree ? SCHREIER_TREE : y;
            label[(size_t)w * letters + (x ^ 1)] = tree ? SCHREIER_TREE : y ^ 1;
            met += tree;
            next += tree ? 0 : 2;
        }
    }
}

/* The scratch holds a mark for each coset, and then the loop at hand. */
static bool trace_word(schreier_sink sink, void *context, const coset_action *a,
                       const schreier_letter *label, const letter *word, size_t length,
                       buffer *scratch)
{
    size_t root = word_root(word, length);
    size_t power = root ? length / root : 0;
    size_t letters = action_letters(a);
    size_t marks = ((size_t)a->degree + 3) / 4 * 4;
    if (!scratch_zeros(scratch, marks, 1))
        return false;
    for (size_t start = 0; root && start < (size_t)a->degree; start++) {
        size_t turns = 0;
        scratch->size = marks;
        for (size_t v = start; !scratch->data[v]; turns++) {
            if (scratch->capacity - scratch->size < root * sizeof *label &&
                !buffer_reserve(scratch, root * sizeof *label))
                return false;
            scratch->data[v] = true;
            schreier_letter *end = (schreier_letter *)(scratch->data + scratch->size);
            for (size_t i = 0; i < root; i++) {
                size_t entry = v * letters + word[i];
                *end = label[entry];
                end += label[entry] != SCHREIER_TREE;
                v = (size_t)a->to[entry];
            }
            scratch->size = (size_t)((char *)end - scratch->data);
        }
        size_t size = (scratch->size - marks) / sizeof *label;
        if (size && !sink(context, (schreier_letter *)(scratch->data + marks), size,
                          power == 1 ? 1 : power / (size_t)gcd(power, turns)))
            return false;
    }
    return true;
}

bool schreier_trace_labels(schreier_sink sink, void *context, const coset_action *a,
                           const schreier_letter *label, const stallings_words *words,
                           buffer *scratch)
{
    bool ok = true;
    for (size_t i = 0; ok && words && i < words->count; i++)
        ok = trace_word(sink, context, a, label, words_at(words, i), words_length(words, i),
                        scratch);
    if (scratch->failed)
        buffer_clear(scratch);
    return ok;
}

bool schreier_trace(schreier_sink sink, void *context, const coset_action *a,
                    const stallings_words *words, buffer *scratch)
{
    schreier_letter *label = malloc((size_t)a->degree * action_letters(a) * sizeof *label);
    if (label)
        schreier_label(label, a);
    bool ok = label && schreier_trace_labels(sink, context, a, label, words, scratch);
    free(label);
    return ok;
}

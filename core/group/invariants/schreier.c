#include "core/group/invariants/schreier.h"

#include "core/word/cyclic.h"

#include <string.h>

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

typedef struct {
    const coset_action *a;
    const schreier_letter *label;
    bool *seen;
    buffer *scratch; /* holds those two, and then the word */
    size_t word_start;
} tracer;

static bool point_into_scratch(tracer *t, size_t letters)
{
    size_t entries = (size_t)t->a->degree * action_letters(t->a);
    t->scratch->failed = false;
    t->scratch->size = t->scratch->capacity;
    size_t bytes = (t->word_start + letters) * sizeof *t->label;
    bool fits = bytes <= t->scratch->size || buffer_reserve(t->scratch, bytes - t->scratch->size);
    t->scratch->size = 0;
    t->label = (schreier_letter *)t->scratch->data;
    t->seen = fits ? (bool *)((schreier_letter *)t->scratch->data + entries) : NULL;
    return fits;
}

static size_t gcd(size_t a, size_t b)
{
    return b ? gcd(b, a % b) : a;
}

static bool trace_word(schreier_sink sink, void *context, tracer *t, const letter *text,
                       size_t length)
{
    size_t root = word_root(text, length);
    size_t power = root ? length / root : 0;
    size_t letters = action_letters(t->a);
    memset(t->seen, false, (size_t)t->a->degree);
    for (int32_t start = 0; root && start < t->a->degree; start++) {
        size_t turns = 0;
        size_t size = 0;
        for (size_t v = (size_t)start; !t->seen[v]; turns++) {
            if ((t->word_start + size + root) * sizeof *t->label > t->scratch->capacity &&
                !point_into_scratch(t, size + root))
                return false;
            schreier_letter *word = (schreier_letter *)t->scratch->data + t->word_start;
            t->seen[v] = true;
            for (size_t i = 0; i < root; i++) {
                size_t entry = v * letters + text[i];
                word[size] = t->label[entry];
                size += t->label[entry] != SCHREIER_TREE;
                v = (size_t)t->a->to[entry];
            }
        }
        if (size && !sink(context, t->label + t->word_start, size,
                          power == 1 ? 1 : power / gcd(power, turns)))
            return false;
    }
    return true;
}

bool schreier_trace(schreier_sink sink, void *context, const coset_action *a,
                    const stallings_words *words, buffer *scratch)
{
    tracer t = {a, .scratch = scratch, .word_start = (size_t)a->degree * (action_letters(a) + 1)};
    if (!point_into_scratch(&t, 0))
        return false;
    schreier_label((schreier_letter *)scratch->data, a);
    for (size_t i = 0; words && i < words->count; i++)
        if (!trace_word(sink, context, &t, words_at(words, i), words_length(words, i)))
            return false;
    return true;
}

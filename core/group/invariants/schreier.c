#include "core/group/invariants/schreier.h"

#include "core/base/scratch.h"
#include "core/group/invariants/cycles.h"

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
    schreier_letter *word;
    bool *seen;
} tracer;

static bool trace_relator(schreier_sink sink, void *context, const tracer *t, const letter *relator,
                          size_t length)
{
    size_t root = cycles_root(relator, length);
    size_t letters = action_letters(t->a);
    memset(t->seen, false, (size_t)t->a->degree);
    for (int32_t start = 0; root && start < t->a->degree; start++) {
        size_t read = 0;
        size_t size = 0;
        for (size_t v = (size_t)start; !t->seen[v] && read < length; read += root) {
            t->seen[v] = true;
            for (size_t i = 0; i < root; i++) {
                size_t entry = v * letters + relator[i];
                t->word[size] = t->label[entry];
                size += t->label[entry] != SCHREIER_TREE;
                v = (size_t)t->a->to[entry];
            }
        }
        if (size && !sink(context, t->word, size, length / read))
            return false;
    }
    return true;
}

bool schreier_trace(schreier_sink sink, void *context, const coset_action *a,
                    const stallings_words *relators, buffer *scratch)
{
    size_t count = relators ? relators->count : 0;
    size_t entries = (size_t)a->degree * action_letters(a);
    size_t longest = 0;
    for (size_t i = 0; i < count; i++)
        longest = words_length(relators, i) > longest ? words_length(relators, i) : longest;
    schreier_letter *label =
        scratch_array(scratch, entries + longest + (size_t)a->degree, sizeof *label);
    if (!label)
        return false;
    schreier_label(label, a);
    tracer t = {a, label, label + entries, (bool *)(label + entries + longest)};
    for (size_t i = 0; i < count; i++)
        if (!trace_relator(sink, context, &t, words_at(relators, i), words_length(relators, i)))
            return false;
    return true;
}

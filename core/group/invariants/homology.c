#include "core/group/invariants/homology.h"

#include "core/group/abelian/dense.h"
#include "core/group/invariants/cycles.h"
#include "core/group/invariants/scratch.h"

bool homology_append(buffer *out, homology_memory *m, const coset_action *a,
                     const stallings_words *relators)
{
    size_t n = (size_t)a->degree;
    size_t letters = action_letters(a);
    size_t columns = n * (letters / 2 - 1) + 1;
    size_t count = relators ? relators->count : 0;
    int32_t *label = scratch_array(&m->labels, n * letters, sizeof *label);
    int64_t *entries = scratch_zeros(&m->entries, count * n * (columns + 1), sizeof *entries);
    if (!label || !entries)
        return false;
    action_label_edges(label, a);
    for (size_t i = 0; i < count * n; i++) {
        size_t v = i % n;
        for (size_t k = 0; k < words_length(relators, i / n); k++) {
            letter x = words_at(relators, i / n)[k];
            entries[i * (columns + 1) + (size_t)label[v * letters + x]] += x & 1 ? -1 : 1;
            v = (size_t)a->to[v * letters + x];
        }
    }
    dense_matrix matrix = {entries + 1, count * n, columns, columns + 1};
    abelian_reset(&m->group);
    if (!dense_reduce(&m->group, &matrix))
        return false;
    abelian_spell(out, &m->group);
    return true;
}

void homology_clear(homology_memory *m)
{
    abelian_clear(&m->group);
    buffer_clear(&m->labels);
    buffer_clear(&m->seen);
    buffer_clear(&m->entries);
}

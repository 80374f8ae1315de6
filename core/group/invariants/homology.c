#include "core/group/invariants/homology.h"

#include "core/base/scratch.h"

enum { MOST_DENSE_ENTRIES = 8192 };

static bool add_dense(void *context, const schreier_letter *word, size_t length, size_t power)
{
    dense_matrix *m = context;
    int64_t *relation = memset(m->entries + m->relations++ * m->stride, 0, m->stride * 8);
    for (size_t i = 0; i < length; i++)
        relation[word[i] >> 1] += word[i] & 1 ? -(int64_t)power : (int64_t)power;
    return true;
}

static bool reduce(homology_memory *m, const coset_action *a, const stallings_words *relators)
{
    size_t columns = schreier_rank(a);
    size_t relations = relators ? relators->count * (size_t)a->degree : 0;
    if (relations == 0) {
        m->group.betti = columns;
        return true;
    }
    if (relations > MOST_DENSE_ENTRIES / columns)
        return sparse_start(&m->sparse, columns) &&
               schreier_trace(sparse_add, &m->sparse, a, relators, &m->tracing) &&
               sparse_reduce(&m->group, &m->sparse);
    dense_matrix dense = {scratch_array(&m->entries, relations * columns, sizeof(int64_t)), 0,
                          columns, columns};
    return dense.entries && schreier_trace(add_dense, &dense, a, relators, &m->tracing) &&
           dense_reduce(&m->group, &dense);
}

bool homology_append(buffer *out, homology_memory *m, const coset_action *a,
                     const stallings_words *relators)
{
    abelian_reset(&m->group);
    if (!reduce(m, a, relators))
        return false;
    abelian_spell(out, &m->group);
    return true;
}

void homology_clear(homology_memory *m)
{
    abelian_clear(&m->group);
    sparse_clear(&m->sparse);
    buffer_clear(&m->tracing);
    buffer_clear(&m->entries);
}

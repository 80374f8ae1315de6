#include "core/search/normal/abelian/action.h"

action action_on(arena *memory, const quotient *q, const module *m)
{
    int d = m->dimension;
    action a = {q, m, m->f, d, module_is_trivial(m)};
    size_t elements = a.is_trivial ? 1 : (size_t)q->order;
    a.matrices = ARENA_RAW(memory, elements * (size_t)(d * d), residue);
    a.is_known = ARENA_ARRAY(memory, elements, bool);
    a.pending = ARENA_RAW(memory, elements, int32_t);
    matrix_identity(a.matrices, d);
    a.is_known[0] = true;
    return a;
}

const residue *action_matrix(const action *a, int v)
{
    if (a->is_trivial)
        return a->matrices;
    const quotient *q = a->q;
    int d = a->dimension;
    int count = 0;
    for (int u = v; !a->is_known[u]; u = q->tail[u])
        a->pending[count++] = u;
    while (count > 0) {
        int u = a->pending[--count];
        matrix_product(a->f, a->matrices + u * d * d, module_matrix(a->module, q->head[u]),
                       a->matrices + q->tail[u] * d * d, d, d, d);
        a->is_known[u] = true;
    }
    return a->matrices + v * d * d;
}

/* A finite quotient acting on one of its modules. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_ACTION_H
#define CORE_SEARCH_NORMAL_ABELIAN_ACTION_H

#include "core/finite/modules/module.h"
#include "core/search/normal/quotient/quotient.h"

typedef struct {
    const quotient *q;
    field f;
    int dimension;
    residue *matrices; /* of every element */
} action;

static inline const residue *action_matrix(const action *a, int v)
{
    return a->matrices + v * a->dimension * a->dimension;
}

static inline bool action_is_trivial_at(const action *a, int v)
{
    return a->dimension == 1 ? a->matrices[v] == 1
                             : matrix_is_identity(action_matrix(a, v), a->dimension);
}

/* m is on the essential generators. O(order d^3). */
static inline action action_on(arena *memory, const quotient *q, const module *m)
{
    int d = m->dimension;
    action a = {q, m->f, d, ARENA_ARRAY(memory, q->order * d * d, residue)};
    matrix_identity(a.matrices, d);
    for (int k = 1; k < q->order; k++) {
        int v = q->by_length[k];
        if (d == 1)
            a.matrices[v] = field_product(a.f, m->matrices[q->head[v]], a.matrices[q->tail[v]]);
        else
            matrix_product(a.f, a.matrices + v * d * d, module_matrix(m, q->head[v]),
                           action_matrix(&a, q->tail[v]), d, d, d);
    }
    arena_add_work(memory, q->order * (2 + d * d * d) / 8);
    return a;
}

#endif

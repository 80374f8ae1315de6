/* A finite quotient acting on one of its modules. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_ACTION_H
#define CORE_SEARCH_NORMAL_ABELIAN_ACTION_H

#include "core/finite/modules/module.h"
#include "core/search/normal/quotient/quotient.h"

/* Most modules need the matrices of very few elements, so each is computed when first asked for. */
typedef struct {
    const quotient *q;
    const module *module; /* on the essential generators */
    field f;
    int dimension;
    bool is_trivial;
    residue *matrices;
    bool *is_known;
    int32_t *pending;
} action;

/* m must last as long as the action. O(order), in zeroing bytes. */
action action_on(arena *memory, const quotient *q, const module *m);

/* O(d^3) for each element that is new on the way from the identity. */
const residue *action_matrix(const action *a, int v);

static inline bool action_is_trivial_at(const action *a, int v)
{
    return a->is_trivial || matrix_is_identity(action_matrix(a, v), a->dimension);
}

#endif

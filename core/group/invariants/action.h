/* A free group acting on the cosets of a subgroup of finite index: a complete coset table. */
#ifndef CORE_GROUP_INVARIANTS_ACTION_H
#define CORE_GROUP_INVARIANTS_ACTION_H

#include "core/subgroup/graph/graph.h"

/* A view, which owns nothing. The letter x takes coset v to to[v * 2 * ambient_rank + x]. Cosets
 * count from 0, and are numbered in the order in which `to` first names them. */
typedef struct {
    int ambient_rank;
    int32_t degree;
    const int32_t *to;
} coset_action;

/* h has finite index, and outlives the view. O(1). */
static inline coset_action action_of(const stallings_subgroup *h)
{
    return (coset_action){h->ambient_rank, h->vertices, h->target};
}

static inline size_t action_letters(const coset_action *a)
{
    return 2 * (size_t)a->ambient_rank;
}

static inline int32_t action_step(const coset_action *a, int32_t v, size_t x)
{
    return a->to[(size_t)v * action_letters(a) + x];
}

#endif

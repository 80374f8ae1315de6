/* The vertices of a product graph that a search has met, numbered in the order it met them, so that
 * the list is the search's queue too. {0} is empty. */
#ifndef CORE_SUBGROUP_QUESTIONS_PAIRS_H
#define CORE_SUBGROUP_QUESTIONS_PAIRS_H

#include "core/base/buffer.h"
#include "core/base/hash.h"
#include "core/subgroup/graph/graph.h"

typedef struct {
    vertex left, right;
} pair;

typedef struct {
    buffer list;
    hash_table table; /* with their count */
} pair_set;

static inline pair pairs_at(const pair_set *set, size_t n)
{
    return ((const pair *)(const void *)set->list.data)[n];
}

/* The pair's number, which is the old count if the pair is new. NO_VERTEX when there is no room.
 * Expected O(1). */
vertex pairs_add(pair_set *set, pair p);

/* Forgets all but the first `count` pairs, in as many steps as it forgets. */
void pairs_truncate(pair_set *set, size_t count);

void pairs_clear(pair_set *set);

/* Lists the letters that leave both p.left in h and p.right in k, as the two arcs of each. Returns
 * how many; `arcs` has room for twice the ambient rank. O(the lesser degree * log the greater). */
size_t pairs_common_arcs(uint32_t (*arcs)[2], const stallings_subgroup *h,
                         const stallings_subgroup *k, pair p);

#endif

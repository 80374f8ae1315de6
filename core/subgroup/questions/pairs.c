/* A hash set of pairs of vertices, and the arcs of a product graph. */
#include "core/subgroup/questions/pairs.h"

#include "core/base/rng.h"

#include <stdlib.h>

enum { SMALLEST_CAPACITY = 64 };

/* The slot that holds the pair, or where it would go. */
static uint32_t *find_slot(const pair_set *set, pair p)
{
    size_t mask = 2 * set->capacity - 1;
    for (size_t i = rng_mix((uint64_t)p.left << 32, (uint64_t)p.right);; i++) {
        uint32_t *slot = &set->slots[i & mask];
        if (!*slot ||
            (set->list[*slot - 1].left == p.left && set->list[*slot - 1].right == p.right))
            return slot;
    }
}

static bool grow(pair_set *set)
{
    size_t capacity = set->capacity ? 2 * set->capacity : SMALLEST_CAPACITY;
    pair *list = capacity <= INT32_MAX ? realloc(set->list, capacity * sizeof *list) : NULL;
    if (!list)
        return false;
    set->list = list;
    uint32_t *slots = calloc(2 * capacity, sizeof *slots);
    if (!slots)
        return false;
    free(set->slots);
    set->slots = slots;
    set->capacity = capacity;
    for (uint32_t i = 0; i < set->count; i++)
        *find_slot(set, list[i]) = i + 1;
    return true;
}

vertex pairs_add(pair_set *set, pair p)
{
    if (set->count == set->capacity && !grow(set))
        return NO_VERTEX;
    uint32_t *slot = find_slot(set, p);
    if (!*slot) {
        set->list[set->count++] = p;
        *slot = (uint32_t)set->count;
    }
    return (vertex)*slot - 1;
}

/* No probe for an earlier pair passes over a later one, so the last can simply be erased. */
void pairs_truncate(pair_set *set, size_t count)
{
    while (set->count > count)
        *find_slot(set, set->list[--set->count]) = 0;
}

void pairs_clear(pair_set *set)
{
    free(set->list);
    free(set->slots);
    *set = (pair_set){0};
}

size_t pairs_common_arcs(uint32_t (*arcs)[2], const stallings_subgroup *h,
                         const stallings_subgroup *k, pair p)
{
    const stallings_subgroup *graph[2] = {h, k};
    const vertex at[2] = {p.left, p.right};
    bool few = graph_degree(k, p.right) < graph_degree(h, p.left);
    const stallings_subgroup *g = graph[few];
    size_t count = 0;
    for (uint32_t arc = g->first[at[few]]; arc < g->first[at[few] + 1]; arc++) {
        arcs[count][few] = arc;
        arcs[count][!few] = graph_arc(graph[!few], at[!few], g->label[arc]);
        count += arcs[count][!few] != NO_ARC;
    }
    return count;
}

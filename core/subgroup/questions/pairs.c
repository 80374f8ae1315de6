/* A hash set of pairs of vertices, and the arcs of a product graph. */
#include "core/subgroup/questions/pairs.h"

static bool is_pair(const void *set, uint32_t n, const void *wanted)
{
    pair held = pairs_at(set, n);
    return memcmp(&held, wanted, sizeof held) == 0;
}

static uint64_t hash_pair(pair p)
{
    return rng_mix((uint64_t)p.left << 32, (uint64_t)p.right);
}

static uint64_t hash_of(const void *set, uint32_t n)
{
    return hash_pair(pairs_at(set, n));
}

vertex pairs_add(pair_set *set, pair p)
{
    uint32_t n = hash_find(&set->table, hash_pair(p), is_pair, set, &p);
    if (n != HASH_NONE)
        return (vertex)n;
    if (!buffer_push(&set->list, &p, sizeof p) ||
        !hash_add(&set->table, hash_pair(p), hash_of, set))
        return NO_VERTEX;
    return (vertex)set->table.count - 1;
}

void pairs_truncate(pair_set *set, size_t count)
{
    hash_truncate(&set->table, (uint32_t)count, hash_of, set);
    set->list.size = count * sizeof(pair);
}

void pairs_clear(pair_set *set)
{
    buffer_clear(&set->list);
    hash_clear(&set->table);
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

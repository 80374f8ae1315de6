/* Weighted hyperedges in a hash table with stranding. */
#include "core/subgroup/automorphism/hypergraph.h"

#include <stdlib.h>
#include <string.h>

bool hypergraph_init(hypergraph *g, uint32_t most)
{
    *g = (hypergraph){.bucket_count = most / 2 + 1};
    g->all = calloc((size_t)most + g->bucket_count, sizeof(hyperedge *));
    g->buckets = g->all ? g->all + most : NULL;
    return g->all != NULL;
}

void hypergraph_clear(hypergraph *g)
{
    for (uint32_t i = 0; i < g->count; i++)
        free(g->all[i]);
    free(g->all);
    *g = (hypergraph){0};
}

static bool has_letters(const hyperedge *e, const letter *letters, uint32_t size)
{
    bool same = e->size == size;
    for (uint32_t i = 0; same && i < size; i++)
        same = e->letters[i] == letters[i];
    return same;
}

hyperedge *hypergraph_add(hypergraph *g, const letter *letters, uint32_t size)
{
    uint64_t hash = size;
    for (uint32_t i = 0; i < size; i++)
        hash = (hash + letters[i]) * 0x9e3779b97f4a7c15U;
    uint32_t bucket = (uint32_t)((hash >> 32) * g->bucket_count >> 32);
    hyperedge *e = g->buckets[bucket];
    while (e && !has_letters(e, letters, size))
        e = e->next;
    if (!e) {
        e = malloc(sizeof *e + size * sizeof *letters);
        if (!e)
            return NULL;
        *e = (hyperedge){g->buckets[bucket], bucket, g->count, 0, size};
        memcpy(e->letters, letters, size * sizeof *letters);
        g->buckets[bucket] = g->all[g->count++] = e;
    }
    e->weight++;
    return e;
}

void hypergraph_remove(hypergraph *g, hyperedge *e)
{
    if (--e->weight)
        return;
    hyperedge **before = &g->buckets[e->bucket];
    while (*before != e)
        before = &(*before)->next;
    *before = e->next;
    g->all[e->place] = g->all[--g->count];
    g->all[e->place]->place = e->place;
    free(e);
}

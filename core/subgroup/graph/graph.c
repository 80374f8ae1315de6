/* The graph's storage, its counts, and moving its base. */
#include "core/subgroup/graph/graph.h"

#include "core/base/pages.h"

#include <stdlib.h>
#include <string.h>

stallings_subgroup *graph_new(int ambient_rank, vertex vertices, uint32_t arcs)
{
    stallings_subgroup *h = NULL;
    size_t size = sizeof *h + ((size_t)vertices + 1) * sizeof *h->first +
                  arcs * (sizeof *h->target + sizeof *h->label);
    h = pages_large(malloc(size), size);
    if (!h)
        return NULL;
    *h = (stallings_subgroup){.ambient_rank = ambient_rank, .vertices = vertices, .arcs = arcs};
    h->first = (uint32_t *)(h + 1);
    h->target = (vertex *)(h->first + vertices + 1);
    h->label = (letter *)(h->target + arcs);
    return h;
}

void stallings_subgroup_free(stallings_subgroup *h)
{
    free(h);
}

int stallings_subgroup_ambient_rank(const stallings_subgroup *h)
{
    return h->ambient_rank;
}

void stallings_subgroup_table(int32_t *table, const stallings_subgroup *h)
{
    if (graph_is_cover(h)) {
        memcpy(table, h->target, h->arcs * sizeof *table);
        return;
    }
    size_t letters = 2 * (size_t)h->ambient_rank;
    for (vertex v = 0; v < h->vertices; v++, table += letters) {
        for (size_t x = 0; x < letters; x++)
            table[x] = STALLINGS_NO_VERTEX;
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
            table[h->label[arc]] = h->target[arc];
    }
}

int64_t stallings_subgroup_rank(const stallings_subgroup *h)
{
    return stallings_subgroup_edges(h) - h->vertices + 1;
}

int64_t stallings_subgroup_index(const stallings_subgroup *h)
{
    return graph_is_cover(h) ? h->vertices : STALLINGS_INFINITE;
}

int64_t stallings_subgroup_vertices(const stallings_subgroup *h)
{
    return h->vertices;
}

int64_t stallings_subgroup_edges(const stallings_subgroup *h)
{
    return h->arcs / 2;
}

bool stallings_subgroup_is_normal(const stallings_subgroup *h)
{
    return h->normal;
}

vertex graph_tail(const stallings_subgroup *h)
{
    if (graph_degree(h, 0) != 1)
        return 0;
    vertex t = 1;
    while (graph_degree(h, t) == 2)
        t++;
    return t;
}

stallings_status graph_check_ranks(int ambient_rank, int other, stallings_error *error)
{
    if (ambient_rank == other)
        return STALLINGS_OK;
    return error_set(error, STALLINGS_BAD_INPUT,
                     "the ambient ranks differ, %d and %d: give both the same rank", ambient_rank,
                     other);
}

/* The graph's storage, its counts, and moving its base. */
#include "core/subgroup/graph/graph.h"

#include "core/base/pages.h"
#include "core/subgroup/graph/symmetry.h"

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

/* Sets each vertex's degree once hanging trees are gone, and returns how many vertices went. */
static vertex trim(int32_t *degree, const stallings_subgroup *h, vertex base)
{
    vertex removed = 0;
    for (vertex v = 0; v < h->vertices; v++)
        degree[v] = (int32_t)graph_degree(h, v);
    for (vertex v = 0; v < h->vertices; v++) {
        for (vertex leaf = v; leaf != base && degree[leaf] == 1; removed++) {
            uint32_t arc = h->first[leaf];
            while (degree[h->target[arc]] == 0)
                arc++;
            degree[leaf] = 0;
            leaf = h->target[arc];
            degree[leaf]--;
        }
    }
    return removed;
}

/* `number` comes as the degrees from trim(). A vertex that has been met holds ~(its new number). */
static void renumber(stallings_subgroup *g, int32_t *number, const stallings_subgroup *h,
                     vertex base)
{
    uint32_t *queue = g->first; /* an entry is read just before its place is needed */
    vertex met = 1;
    uint32_t arcs = 0;
    queue[0] = (uint32_t)base;
    number[base] = ~0;
    for (vertex v = 0; v < met; v++) {
        uint32_t old = queue[v];
        g->first[v] = arcs;
        for (uint32_t arc = h->first[old]; arc < h->first[old + 1]; arc++) {
            vertex t = h->target[arc];
            if (number[t] == 0)
                continue;
            if (number[t] > 0) {
                queue[met] = (uint32_t)t;
                number[t] = ~met++;
            }
            g->label[arcs] = h->label[arc];
            g->target[arcs++] = ~number[t];
        }
    }
    g->first[met] = arcs;
}

stallings_subgroup *graph_rebase(const stallings_subgroup *h, vertex base)
{
    int32_t *scratch = calloc((size_t)h->vertices, sizeof *scratch);
    if (!scratch)
        return NULL;
    vertex removed = trim(scratch, h, base);
    stallings_subgroup *g =
        graph_new(h->ambient_rank, h->vertices - removed, h->arcs - 2 * (uint32_t)removed);
    if (g) {
        renumber(g, scratch, h, base);
        g->normal = h->normal;
    }
    free(scratch);
    return g;
}

static bool has_leaf(const stallings_subgroup *g)
{
    for (vertex v = 1; !graph_is_cover(g) && v < g->vertices; v++)
        if (graph_degree(g, v) == 1)
            return true;
    return false;
}

stallings_status graph_finish(stallings_subgroup **h, stallings_subgroup *g, stallings_error *error)
{
    if (g && has_leaf(g)) {
        stallings_subgroup *whole = g;
        g = graph_rebase(whole, 0);
        stallings_subgroup_free(whole);
    }
    *h = g && symmetry_test_normal(&g->normal, g) ? g : NULL;
    if (*h)
        return STALLINGS_OK;
    stallings_subgroup_free(g);
    return error_no_memory(error);
}

stallings_status graph_check_ranks(int ambient_rank, int other, stallings_error *error)
{
    if (ambient_rank == other)
        return STALLINGS_OK;
    return error_set(error, STALLINGS_BAD_INPUT,
                     "the ambient ranks differ, %d and %d: give both the same rank", ambient_rank,
                     other);
}

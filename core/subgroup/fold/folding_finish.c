/* From a folding to a subgroup: the canonical numbering. */
#include "core/base/machine.h"
#include "core/base/pages.h"
#include "core/subgroup/fold/adjacency.h"

#include <stdlib.h>

/* Fills in g and returns how many vertices were met. `number` starts as zeros, and holds one more
 * than the new number of each vertex met. */
static vertex renumber(stallings_subgroup *g, vertex *number, folding *f, vertex base)
{
    uint32_t *queue = g->first; /* an entry is read just before its place is needed */
    vertex met = 1;
    uint32_t count = 0;
    queue[0] = (uint32_t)base;
    number[base] = 1;
    for (vertex v = 0; v < met; v++) {
        adjacency_arc spare[2 * DENSE_RANK];
        int32_t degree = 0;
        const adjacency_arc *arcs = adjacency_arcs(&degree, spare, f, (vertex)queue[v]);
        g->first[v] = count;
        for (int32_t i = 0; i < degree; i++) {
            vertex t = adjacency_root(f, arcs[i].target);
            if (!number[t]) {
                queue[met] = (uint32_t)t;
                number[t] = ++met;
            }
            g->label[count] = arcs[i].label;
            g->target[count++] = number[t] - 1;
        }
    }
    g->first[met] = count;
    return met;
}

static stallings_status read_out(stallings_subgroup **g, folding *f, vertex base,
                                 stallings_error *error)
{
    uint64_t bytes = 8 * (uint64_t)f->made + 6 * (uint64_t)f->arcs;
    if (machine_check_memory(f->bytes_refused ? f->bytes_refused : bytes, "the graph", error))
        return STALLINGS_LIMIT;
    if (f->status == STALLINGS_LIMIT || f->arcs / 2 > STALLINGS_MAX_LETTERS)
        return graph_too_large(error);
    if (f->status)
        return error_no_memory(error);
    stallings_status status = STALLINGS_OK;
    vertex *number =
        pages_large(calloc((size_t)f->made, sizeof *number), (size_t)f->made * sizeof *number);
    *g = graph_new(f->ambient_rank, f->vertices, (uint32_t)f->arcs);
    if (!number || !*g)
        status = error_no_memory(error);
    else if (renumber(*g, number, f, adjacency_root(f, base)) < f->vertices)
        status = error_set(error, STALLINGS_BAD_INPUT, "the graph is not connected");
    free(number);
    return status;
}

stallings_status folding_finish(stallings_subgroup **h, folding *f, vertex base,
                                stallings_error *error)
{
    stallings_subgroup *g = NULL;
    stallings_status status = read_out(&g, f, base, error);
    folding_clear(f);
    if (!status)
        return graph_finish(h, g, error);
    stallings_subgroup_free(g);
    *h = NULL;
    return status;
}

/* A subgroup is its graph: folded, with no vertex of degree 1 but the base, and numbered as a
 * breadth-first search from the base, vertex 0, meets the vertices.
 *
 * An edge is stored as two arcs, one with a letter and one back with its inverse. Arcs are listed
 * by vertex and then by letter, so memory is O(E) whatever the ambient rank. */
#ifndef CORE_SUBGROUP_GRAPH_GRAPH_H
#define CORE_SUBGROUP_GRAPH_GRAPH_H

#include "core/base/error.h"
#include "core/word/letter.h"

typedef int32_t vertex;

enum { NO_VERTEX = -1 };
#define NO_ARC UINT32_MAX

struct stallings_subgroup {
    int ambient_rank;
    bool normal;
    vertex vertices;
    uint32_t arcs;
    uint32_t *first; /* the arcs that leave v are first[v] .. first[v + 1] - 1 */
    vertex *target;
    letter *label;
};

/* Room for a graph, in one block, or NULL. */
stallings_subgroup *graph_new(int ambient_rank, vertex vertices, uint32_t arcs);

static inline uint32_t graph_degree(const stallings_subgroup *h, vertex v)
{
    return h->first[v + 1] - h->first[v];
}

/* Whether every vertex has every letter, which is to say that the index is finite. */
static inline bool graph_is_cover(const stallings_subgroup *h)
{
    return h->arcs == 2 * (uint64_t)h->ambient_rank * (uint64_t)h->vertices;
}

/* The arc that leaves v with the letter x, or NO_ARC. O(log degree). */
static inline uint32_t graph_arc(const stallings_subgroup *h, vertex v, letter x)
{
    uint32_t arc = h->first[v];
    uint32_t count = graph_degree(h, v);
    if (count == 2 * (uint32_t)h->ambient_rank)
        return arc + x;
    for (; count > 1; count -= count / 2)
        arc += h->label[arc + count / 2] <= x ? count / 2 : 0;
    return count && h->label[arc] == x ? arc : NO_ARC;
}

/* The same edge, the other way. O(log degree). */
static inline uint32_t graph_reverse(const stallings_subgroup *h, uint32_t arc)
{
    return graph_arc(h, h->target[arc], letter_inverse(h->label[arc]));
}

/* Where the word leads from v, or NO_VERTEX if it leaves the graph. O(length). */
static inline vertex graph_read(const stallings_subgroup *h, vertex v, const letter *word,
                                size_t length)
{
    for (size_t i = 0; i < length; i++) {
        uint32_t arc = graph_arc(h, v, word[i]);
        if (arc == NO_ARC)
            return NO_VERTEX;
        v = h->target[arc];
    }
    return v;
}

/* The length t of the path from the base to the cyclic core. The vertices before t are that path,
 * and the rest are the cyclic core. O(t). */
vertex graph_tail(const stallings_subgroup *h);

/* The graph of the loops at `base`, or NULL. h may have hanging trees, which are cut off. `normal`
 * is copied. O(E). */
stallings_subgroup *graph_rebase(const stallings_subgroup *h, vertex base);

/* Makes a subgroup of g, which is folded, connected and numbered: cuts off its hanging trees and
 * sets `normal`. It takes g over; NULL stands for memory that ran out. O(E), and O(E log V) if the
 * subgroup is normal. */
stallings_status graph_finish(stallings_subgroup **h, stallings_subgroup *g,
                              stallings_error *error);

/* Refuses to put together things from free groups of different ranks. */
stallings_status graph_check_ranks(int ambient_rank, int other, stallings_error *error);

static inline stallings_status graph_too_large(stallings_error *error)
{
    return error_set(error, STALLINGS_LIMIT, "the graph is over the limit of 2^30 edges");
}

#endif

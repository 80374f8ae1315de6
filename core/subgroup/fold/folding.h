/* A labelled graph that folds itself as it grows, after Touikan, "A fast algorithm for Stallings'
 * folding process": vertices in a union-find forest, a list of pairs still to be identified, and
 * arcs that are not told when their target is merged away.
 *
 * Between calls the graph is folded. Building one of N edges takes O(N log* N) time at a fixed
 * ambient rank, and O(N) memory at any. A failure sticks and makes later calls do nothing, so a
 * caller checks once, in folding_finish. */
#ifndef CORE_SUBGROUP_FOLD_FOLDING_H
#define CORE_SUBGROUP_FOLD_FOLDING_H

#include "core/base/buffer.h"
#include "core/subgroup/graph/graph.h"

typedef struct {
    int ambient_rank;
    stallings_status status;
    vertex vertices; /* in the graph */
    size_t arcs;
    vertex made, capacity; /* these count merged vertices too */
    size_t adjacency_size;
    char *adjacency;        /* see adjacency.h */
    uint8_t *height;        /* of each tree in the forest */
    buffer pending;         /* pairs of vertices */
    uint64_t bytes_refused; /* more than the machine has, if that is why it stopped */
} folding;

/* Starts with `vertices` vertices, at least one, and no edges. */
void folding_init(folding *f, int ambient_rank, size_t vertices);

/* Sets room aside, if there is any, for that many vertices in all. What stays unused is never
 * touched. */
void folding_expect(folding *f, size_t vertices);

/* Adds vertices and returns the first. A vertex keeps its name through any folding. */
vertex folding_add_vertices(folding *f, size_t count);

void folding_add_edge(folding *f, vertex from, letter x, vertex to);

/* Adds a path that reads a reduced word. */
void folding_add_path(folding *f, vertex from, const letter *word, size_t length, vertex to);

/* Adds a loop at vertex 0 that reads a reduced word. */
void folding_add_loop(folding *f, const letter *word, size_t length);

/* Adds a copy of h's graph, with its base at vertex 0. Its vertex v > 0 is named the result + v. */
vertex folding_add_graph(folding *f, const stallings_subgroup *h);

void folding_identify(folding *f, vertex u, vertex v);

/* Where the word leads from v, or NO_VERTEX if it leaves the graph. Two names of one vertex give
 * the same result. */
vertex folding_read(folding *f, vertex v, const letter *word, size_t length);

/* Gives the subgroup of the loops at `base`, and clears the folding. A graph that is not connected
 * is refused. O(E), and O(E log V) if the subgroup is normal. */
stallings_status folding_finish(stallings_subgroup **h, folding *f, vertex base,
                                stallings_error *error);

void folding_clear(folding *f);

#endif

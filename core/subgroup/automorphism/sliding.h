/* A subgroup's graph under Whitehead moves.
 *
 * A move slides the start of each arc in its set one edge along the multiplier, adding that edge if
 * it is missing, and then cuts off leaves. All arcs with one letter slide alike, so nothing folds,
 * and the rest of the graph is not visited. The base is the start of an arc with the base letter
 * and no end. The hypergraph is kept up to date. */
#ifndef CORE_SUBGROUP_AUTOMORPHISM_SLIDING_H
#define CORE_SUBGROUP_AUTOMORPHISM_SLIDING_H

#include "core/subgroup/automorphism/hypergraph.h"
#include "core/subgroup/automorphism/whitehead.h"
#include "core/subgroup/graph/graph.h"

/* Edge e is the arcs 2e, with a generator, and 2e + 1. Lists end with NO_ARC. */
typedef struct {
    vertex start[2];
    uint32_t next[2];      /* the arc with the next letter at that start */
    uint32_t older, newer; /* the edges with the same generator */
    uint16_t generator;
} sliding_edge;

typedef struct {
    uint32_t newest, count;
} sliding_generator;

typedef struct {
    int ambient_rank;
    vertex vertices;
    sliding_edge *edges;
    sliding_generator *generators; /* and then the base letter's */
    uint32_t *first;               /* the first arc at each vertex */
    hyperedge **letters_at;        /* for each vertex; NULL if it is touched or gone */
    hypergraph hypergraph;
    uint32_t edges_made, spare_edge; /* edges that are gone are listed through `older` */
    vertex vertices_made, touched_count, spare_count;
    vertex *touched, *spare; /* the vertices that a move has changed, and those that are gone */
    letter *letters;         /* room for every letter */
    int32_t *score;          /* for each letter; 0 between calls */
} sliding;

/* False when memory runs out; clearing is then still allowed. O(E). */
bool sliding_init(sliding *s, const stallings_subgroup *h);
void sliding_clear(sliding *s);

/* False when memory runs out. Linear in the degrees at the arcs that slide. */
bool sliding_move(sliding *s, const move *m);

/* Gives m the best multiplier for its set, and returns how many vertices it then saves, or 0 if
 * none does. It costs less than the move. */
uint32_t sliding_best_multiplier(move *m, sliding *s);

/* The subgroup as it now is. Linear in the first graph. */
stallings_status sliding_subgroup(stallings_subgroup **h, const sliding *s, stallings_error *error);

#endif

/* Minimum cuts of a hypergraph, as maximum flows by Dinic's algorithm.
 *
 * The first nodes are the letters. A hyperedge of two letters is an edge. A larger one is two more
 * nodes with an arc of its weight between them, and arcs without bound from each of its letters to
 * the first and from the second back (Lawler, "Cutsets and partitions of hypergraphs", 1973). */
#ifndef CORE_SUBGROUP_AUTOMORPHISM_NETWORK_H
#define CORE_SUBGROUP_AUTOMORPHISM_NETWORK_H

#include "core/base/buffer.h"
#include "core/subgroup/automorphism/hypergraph.h"

/* {0} is an empty one. */
typedef struct {
    uint32_t letters, nodes, arcs;
    uint32_t *first;                           /* of the arcs that leave each node */
    uint32_t *head, *mate, *capacity, *unused; /* of each arc; its mate goes the other way */
    uint32_t *distance, *current, *queue;      /* of each node, in a search */
    buffer memory;
} network;

/* Makes it the network of g, whose letters are below `letters`. False when memory runs out. Linear
 * in the size of g. */
bool network_build(network *n, const hypergraph *g, uint32_t letters);
void network_clear(network *n);

/* The least weight of hyperedges that separate x from its inverse, or else any number from `bound`
 * up if it is that large. */
uint32_t network_cut(network *n, letter x, uint32_t bound);

/* After a cut below its bound, lists in order the other letters on the least side that a minimum
 * cut can leave to x, or with `of_inverse` to its inverse. Returns how many there are. */
uint32_t network_side(letter *side, network *n, letter x, bool of_inverse);

#endif

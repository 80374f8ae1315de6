/* The Whitehead hypergraph of a labelled graph. Its points are the letters, and each vertex of the
 * graph gives a hyperedge: the letters that leave it. Equal hyperedges are held once, with a
 * weight. Roig, Ventura and Weil, "On the complexity of the Whitehead minimization problem" (2007).
 */
#ifndef CORE_SUBGROUP_AUTOMORPHISM_HYPERGRAPH_H
#define CORE_SUBGROUP_AUTOMORPHISM_HYPERGRAPH_H

#include "core/word/letter.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct hyperedge {
    struct hyperedge *next; /* in its bucket */
    uint32_t bucket, place;
    uint32_t weight, size;
    letter letters[]; /* ascending */
} hyperedge;

typedef struct {
    uint32_t count, bucket_count;
    hyperedge **all, **buckets;
} hypergraph;

/* An empty one, for a total weight of at most `most`. False when memory runs out; clearing is then
 * still allowed. */
bool hypergraph_init(hypergraph *g, uint32_t most);
void hypergraph_clear(hypergraph *g);

/* Adds 1 to the weight of some ascending letters. NULL when memory runs out. Expected O(size). */
hyperedge *hypergraph_add(hypergraph *g, const letter *letters, uint32_t size);

/* Takes 1 from its weight. Expected O(1). */
void hypergraph_remove(hypergraph *g, hyperedge *e);

#endif

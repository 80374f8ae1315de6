/* A folding that knows which product of the generators each of its loops is, as in Kapovich and
 * Myasnikov, "Stallings foldings and subgroups of free groups" (2002), with a weighted union-find.
 *
 * Each edge has a product, and so has the step from a merged vertex to its parent, which reads no
 * letter. Along any loop at vertex 0, the products multiply to the word that the loop reads. Edges
 * keep the ends that they were made with. */
#ifndef CORE_SUBGROUP_PRODUCT_TRACED_H
#define CORE_SUBGROUP_PRODUCT_TRACED_H

#include "core/subgroup/fold/folding.h"
#include "core/subgroup/product/products.h"
#include "core/word/words.h"

/* Edge e is the arc 2e from its first end, and the arc 2e + 1 back. */
typedef struct {
    vertex ends[2];
    product forth;
} traced_edge;

typedef struct {
    vertex parent; /* itself for a root */
    product up;
} traced_vertex;

typedef struct {
    folding graph; /* for its storage, which holds arcs in place of their targets */
    products *products;
    traced_edge *edges;
    traced_vertex *vertices;
    int32_t edge_count;
    buffer pending; /* a heap of the pairs of vertices still to be identified */
} traced;

/* Folds the generators, making products in p. False when memory runs out; clearing is then still
 * allowed. O(N log N) for N letters at worst. */
bool traced_fold(traced *t, products *p, const stallings_words *generators);
void traced_clear(traced *t);

/* Whether the word is in the subgroup, and if so its product. O(length). */
bool traced_read(product *x, traced *t, const letter *word, size_t length);

#endif

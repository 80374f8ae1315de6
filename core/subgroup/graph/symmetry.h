/* Trying other bases. Each vertex of a graph gives a table, by numbering the graph from there. Two
 * give the same table exactly when a symmetry of the graph takes one to the other. */
#ifndef CORE_SUBGROUP_GRAPH_SYMMETRY_H
#define CORE_SUBGROUP_GRAPH_SYMMETRY_H

#include "core/subgroup/graph/graph.h"

/* A breadth-first search in progress. */
typedef struct {
    vertex *order;  /* the vertices met */
    vertex *number; /* one more than the place in `order`, or 0 */
} numbering;

typedef struct {
    const stallings_subgroup *h;
    vertex best;    /* the chosen base */
    vertex *orbits; /* a forest; see symmetry_orbit */
    numbering searches[2];
    uint64_t steps; /* the vertices that comparisons have visited */
} symmetry;

typedef enum {
    BASE_LEAST,     /* the base with the least table */
    BASE_INVARIANT, /* any that isomorphic graphs agree on, which can be found sooner */
    BASE_ANY        /* only the symmetries are wanted */
} base_choice;

/* Chooses a base for h, which has no tail, and finds all the symmetries. False when memory runs
 * out; clearing is then still allowed. O(E log V) as a rule, and O(B E + E log V) at worst, where B
 * vertices have degree above 2. */
bool symmetry_find(symmetry *s, const stallings_subgroup *h, base_choice choice);
void symmetry_clear(symmetry *s);

/* The least vertex that a symmetry takes v to. Amortized O(log V). */
vertex symmetry_orbit(symmetry *s, vertex v);

/* The vertex of s's graph that an isomorphism takes the base of other's graph to, the least if
 * there are several, or NO_VERTEX. Both were found with the same choice. O(E). */
vertex symmetry_match(symmetry *s, symmetry *other);

/* False when memory runs out. O(E) as a rule, O(E log V) at worst. */
bool symmetry_test_normal(bool *normal, const stallings_subgroup *h);

#endif

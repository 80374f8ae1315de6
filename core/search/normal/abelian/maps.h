/* The maps from M onto an irreducible module V of Q = G/M that commute with conjugation by G. Their
 * kernels are the normal subgroups N with M/N isomorphic to V, and two maps have one kernel exactly
 * when they differ by an endomorphism of V.
 *
 * A map is written as a vector of V for each parameter of squares.h, then one, u(x), for each
 * generator. The edge from v by x gets v u(x), added to what the parameters give to the path that
 * spells x in essential generators. The relators are linear equations on all these.
 *
 * As a rule an essential generator has u(x) = 0. But where maps_all_split holds there are no
 * parameters, and the u(x) = xw - w are the zero map. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_MAPS_H
#define CORE_SEARCH_NORMAL_ABELIAN_MAPS_H

#include "core/search/normal/abelian/corners.h"
#include "core/search/normal/abelian/loops.h"

typedef struct {
    action action;
    const squares *squares; /* NULL where maps_all_split holds */
    int parameter_entries;  /* where the u(x) start */

    /* A basis of the maps over F_p. Each `degree` of them in turn span a line over the field of
     * endomorphisms, and those lines are independent. */
    int degree;
    vectors maps;
} map_space;

/* Whether Q has no cohomology in V for a plain reason: p does not divide its order, or V is moved
 * by a central element, or by a minimal normal subgroup of order prime to p. O(order). */
bool maps_all_split(const action *a);

/* Completes a space whose first two members are set. `temporary` is an empty arena, and is left so.
 */
void maps_solve(arena *a, arena *temporary, map_space *s, const module *m, const loop *relators,
                size_t relator_count);

/* What some maps give each edge of the table, side by side. */
typedef struct {
    lane_vectors values;
    size_t stride;
    lane_vectors corners; /* with no planes if there are no parameters */
} edge_labels;

/* The number of the first of the d vectors of the edge from v by that generator. */
static inline size_t edge_labels_at(const edge_labels *l, const quotient *q, int v, int generator)
{
    return ((size_t)v * (size_t)(q->letters / 2) + (size_t)generator) * l->stride;
}

/* O(size d^2) for each plane. */
edge_labels maps_label_edges(arena *memory, const map_space *s, vectors maps);

#endif

/* The orbits of some permutations, with what their symmetries do to the points. That is enough to
 * tell whether one more permutation is the least of its conjugates under those symmetries, with no
 * list of them. docs/algorithms.md has the proof. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_ORBITS_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_ORBITS_H

#include "core/search/images/symmetric/permutation.h"

typedef struct {
    int degree;
    bool is_rigid; /* only the identity commutes with them all; then nothing below is set */

    permutation kind; /* the least point to which a symmetry takes each */

    /* Each point's orbit, from that point on, in an order that symmetries keep; and then 0. */
    uint8_t from[PERMUTATION_LANES][PERMUTATION_LANES];
} orbits;

/* Those of no permutation. */
void orbits_start(orbits *o, int degree);

/* Those of one permutation more. O(degree^2). */
void orbits_refine(orbits *o, const orbits *before, permutation x);

/* 0 unless x stands for its conjugates under the symmetries. If it does, and all are then
 * transitive together, it is the number of symmetries that are left. O(degree^2), but mostly far
 * less. */
int orbits_keep(const orbits *o, permutation x);

#endif

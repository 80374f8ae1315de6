/* An isomorphism from a numbered group to one that a user gave, so that a search can run in the
 * first and give its results in the second. */
#ifndef CORE_FINITE_LIKENESS_H
#define CORE_FINITE_LIKENESS_H

#include "core/finite/numbering.h"

/* Looks for one at random, from a fixed seed, and as a rule finds it in milliseconds if the groups
 * are nearly simple. g has n's order. If it is found and proved, `both` becomes the group on n's
 * points and then g's, whose elements have n's numbers; otherwise its order is 0. It is to be
 * cleared. False when memory runs out. */
bool likeness_find(numbering *both, const numbering *n, const permutation_group *g);

/* Writes the permutation of g's `degree` points. */
static inline void likeness_carry(point *images, size_t degree, const numbering *both, element e)
{
    point first = (point)(both->degree - degree);
    for (size_t v = 0; v < degree; v++)
        images[v] = first + (point)v;
    numbering_move(both, e, images, degree);
    for (size_t v = 0; v < degree; v++)
        images[v] -= first;
}

#endif

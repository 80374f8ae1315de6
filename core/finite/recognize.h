/* Finding, in a numbered group, the generators of a permutation group that is isomorphic to it. */
#ifndef CORE_FINITE_RECOGNIZE_H
#define CORE_FINITE_RECOGNIZE_H

#include "core/finite/classes.h"

/* g has n's order. Returns true, with an element for each generator, only once those are proved to
 * give an isomorphism. It gives up after O(order) products, or when memory runs out. */
bool recognize(element *images, const permutation_group *g, const numbering *n,
               const class_list *classes);

#endif

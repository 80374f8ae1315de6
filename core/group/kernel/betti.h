/* A kernel's Betti number from the irreducible modules of the quotient, with no matrix of the
 * kernel's size. docs/targets.md has the argument that it is exact. */
#ifndef CORE_GROUP_KERNEL_BETTI_H
#define CORE_GROUP_KERNEL_BETTI_H

#include "core/group/invariants/homology.h"
#include "core/group/kernel/known.h"

/* g has that order, and satisfies the relators. The number is -1 if the modules would not pay, or
 * are out of reach: for a small or nearly abelian group, or one given at a large degree. */
bool betti_by_modules(int64_t *betti, known_list *known, homology_memory *memory,
                      const permutation_group *g, int64_t order, const stallings_words *relators,
                      computation *c);

#endif

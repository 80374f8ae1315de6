/* Congruence subgroups of the modular group PSL(2, Z) = <a, b | aa, bbb>. */
#ifndef CORE_GROUP_INVARIANTS_CONGRUENCE_H
#define CORE_GROUP_INVARIANTS_CONGRUENCE_H

#include "core/group/invariants/action.h"

/* The least N for which the subgroup holds the kernel of the map to PSL(2, Z/N), or 0 if there is
 * none. The action has ambient rank 2 and satisfies the relators. False when memory runs out.
 * O(degree * log degree). */
bool congruence_level(int64_t *level, const coset_action *a);

#endif

/* A quick way to see that an enumeration is hopeless. */
#ifndef CORE_GROUP_COSETS_ABELIAN_BOUND_H
#define CORE_GROUP_COSETS_ABELIAN_BOUND_H

#include "core/subgroup/graph/graph.h"

/* Whether the group maps onto Z/p, for the prime p = 2^31 - 1, with h in the kernel. Then h's index
 * is infinite, or at least p. False may also mean that finding out would take long. */
bool abelian_bound_is_hopeless(const stallings_subgroup *h, const stallings_words *relators);

#endif

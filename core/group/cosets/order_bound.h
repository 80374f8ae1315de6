/* A quick lower bound on the order of the group that acts on a subgroup's cosets. */
#ifndef CORE_GROUP_COSETS_ORDER_BOUND_H
#define CORE_GROUP_COSETS_ORDER_BOUND_H

#include "core/subgroup/graph/graph.h"

/* h has finite index. The bound always holds, and as a rule it is the order itself or else above
 * `enough`, which is below 2^31. The work is bounded, and it settles for less if memory is short.
 */
int64_t order_bound(const stallings_subgroup *h, int64_t enough);

#endif

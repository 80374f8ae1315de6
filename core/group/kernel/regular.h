/* A finite group's action on itself, from any faithful action. */
#ifndef CORE_GROUP_KERNEL_REGULAR_H
#define CORE_GROUP_KERNEL_REGULAR_H

#include "core/finite/order/order.h"
#include "core/group/invariants/action.h"

/* The generators' permutations, which live in `memory`; with no images if that runs out. */
permutation_group action_permutations(const coset_action *a, buffer *memory);

/* g has that order, which is below 2^31. The action lives in `table`. False when memory runs out.
 * O(order * generators * the length of a base). */
bool regular_action(coset_action *regular, buffer *table, const permutation_group *g,
                    int64_t order);

/* The kernel itself, to free, or NULL. */
stallings_subgroup *regular_subgroup(const permutation_group *g, int64_t order);

#endif

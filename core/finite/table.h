/* Permutations as a coset table. */
#ifndef CORE_FINITE_TABLE_H
#define CORE_FINITE_TABLE_H

#include "core/finite/order/order.h"

/* Of working memory, in points for each point. */
#define TABLE_ROOM(generators) ((generators) + 2)

/* Writes the `to` of a coset_action. Points are numbered in the order in which the table first
 * names them, an orbit after another. O(the table). */
void table_of_permutations(int32_t *to, const permutation_group *g, point *room);

/* The same, with the points as they are. */
void table_on_own_points(int32_t *to, const permutation_group *g);

#endif

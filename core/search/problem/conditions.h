/* Whether a complete coset table, or a kernel, meets a problem's conditions. */
#ifndef CORE_SEARCH_PROBLEM_CONDITIONS_H
#define CORE_SEARCH_PROBLEM_CONDITIONS_H

#include "core/census/table.h"
#include "core/group/invariants/action.h"
#include "core/search/problem/problem.h"

/* Whether every word to be contained is a loop at the vertex. O(their letters). */
bool conditions_contained_at(const index_problem *p, const table *t, int base);

/* All of the conditions. With `any_base`, some conjugate must hold the words to be contained.
 * O(V * letters). */
bool conditions_hold(const index_problem *p, table *t, bool any_base);

/* The same for a class that is given as an action, with fewer than TABLE_MAX_VERTICES points. */
stallings_status conditions_hold_in_class(bool *holds, const index_problem *p,
                                          const coset_action *a, stallings_error *error);

/* The same for the kernel of an action that is faithful for a group of that order.
 * O(degree * letters). */
stallings_status conditions_hold_in_kernel(bool *holds, const index_problem *p,
                                           const coset_action *a, int64_t order,
                                           stallings_error *error);

/* Whether no base with a lesser table holds the words to be contained. Of the subgroups that hold
 * them, one in each class passes. */
bool conditions_lead_class(const index_problem *p, table *t);

#endif

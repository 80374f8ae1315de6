/* Whether a complete coset table meets a problem's conditions. */
#ifndef CORE_SEARCH_PROBLEM_CONDITIONS_H
#define CORE_SEARCH_PROBLEM_CONDITIONS_H

#include "core/census/table.h"
#include "core/search/problem/problem.h"

/* Whether every word to be contained is a loop at the vertex. O(their letters). */
bool conditions_contained_at(const index_problem *p, const table *t, int base);

/* All of the conditions. With `any_base`, some conjugate must hold the words to be contained.
 * O(V * letters). */
bool conditions_hold(const index_problem *p, table *t, bool any_base);

/* Whether no base with a lesser table holds the words to be contained. Of the subgroups that hold
 * them, one in each class passes. */
bool conditions_lead_class(const index_problem *p, table *t);

#endif

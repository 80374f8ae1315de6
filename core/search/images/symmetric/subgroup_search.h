/* Subgroups of finite index when the relators are long. Those close only when a coset table is
 * nearly full, so filling it entry by entry prunes nothing. This search fixes whole permutations
 * instead: its stages (image_tree.h) are the symmetric groups, one for each index. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_SUBGROUP_SEARCH_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_SUBGROUP_SEARCH_H

#include "core/search/images/plan.h"
#include "core/search/images/symmetric/pair_list.h"
#include "core/search/problem/results.h"

/* As sims_open, for an index of at most PAIRS_MAX_DEGREE. It borrows the plan and the list too. */
stallings_status subgroup_search_open(census **opened, const census_spec *spec,
                                      index_results *results, const image_plan *plan,
                                      pair_list *list, stallings_error *error);

#endif

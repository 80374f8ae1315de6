/* The kernels of a group's maps onto given targets. The stages of the search (image_tree.h) are the
 * problem's targets, in their order. Each takes its images from the source that suits it: its own
 * numbered elements, or for a large An or Sn the actions on n points. With two generators, a large
 * group of 2 by 2 matrices is searched by traces. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_ONTO_SEARCH_H
#define CORE_SEARCH_IMAGES_TARGETS_ONTO_SEARCH_H

#include "core/search/images/symmetric/pair_list.h"
#include "core/search/images/targets/target_store.h"
#include "core/search/problem/results.h"

/* As sims_open. It borrows the store and the list too. STALLINGS_LIMIT if a target is out of reach
 * for so many generators. */
stallings_status onto_search_open(census **opened, const census_spec *spec, index_results *results,
                                  target_store *store, pair_list *list, stallings_error *error);

#endif

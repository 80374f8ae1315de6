/* Subgroups of finite index when the relators are long. Those close only when a coset table is
 * nearly full, so filling it entry by entry prunes nothing. This search fixes whole permutations
 * instead: two generators run over the pairs up to conjugacy (pair_list.h), a relator in those two
 * costs one shuffle a letter (sieve.h), and the others become equations in the remaining generators
 * (equations.h).
 *
 * A position is 4-byte big-endian numbers: the index, the batch, the pair among those that the
 * sieve leaves, and then the image chosen for each entry that the equations left open. */
#ifndef CORE_SEARCH_IMAGES_PAIR_SEARCH_H
#define CORE_SEARCH_IMAGES_PAIR_SEARCH_H

#include "core/search/images/generators.h"
#include "core/search/images/pair_list.h"
#include "core/search/problem/results.h"

/* As sims_open. It borrows the list and the generators too. Those and the index must be within the
 * limits in pair_list.h. */
stallings_status pair_search_open(census **opened, const census_spec *spec, index_results *results,
                                  pair_list *list, const generator_change *generators,
                                  stallings_error *error);

#endif

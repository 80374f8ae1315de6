/* Subgroups of finite index when the relators are long. Those close only when a coset table is
 * nearly full, so filling it entry by entry prunes nothing. This search fixes whole permutations
 * instead: two generators run over the pairs up to conjugacy (pair_list.h), a relator in those two
 * costs one shuffle a letter, and the others become equations in the remaining generators
 * (equations.h).
 *
 * A position is 4-byte big-endian numbers: the index, the batch, the pair within it, and then the
 * image chosen for each entry that the equations left open. */
#ifndef CORE_SEARCH_INDEX_PAIRS_PAIR_SEARCH_H
#define CORE_SEARCH_INDEX_PAIRS_PAIR_SEARCH_H

#include "core/search/index/pairs/generators.h"
#include "core/search/index/pairs/pair_list.h"
#include "core/search/index/problem/results.h"

enum { PAIRS_MAX_RANK = 64, PAIRS_MAX_LETTERS = 100000 };

/* As coset_open. It borrows the list and the generators too, which must be within those limits, as
 * the index must be within PAIRS_MAX_DEGREE. */
stallings_status pair_search_open(census **opened, const census_spec *spec, index_results *results,
                                  pair_list *list, const generator_change *generators,
                                  stallings_error *error);

/* About the steps that it takes to go through the pairs, whatever the relators. */
double pair_search_least_work(const census_spec *spec, int min_index, int max_index);

#endif

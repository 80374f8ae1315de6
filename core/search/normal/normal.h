/* Normal subgroups of finite index, by going down their lattice as a tree (docs/normal.md). */
#ifndef CORE_SEARCH_NORMAL_NORMAL_H
#define CORE_SEARCH_NORMAL_NORMAL_H

#include "core/search/images/targets/target_store.h"
#include "core/search/problem/results.h"

/* It borrows `results`, whose `spec` it points at its own census's. O(1). */
stallings_status normal_open(census **opened, const census_spec *spec, index_results *results,
                             stallings_error *error);

/* Lends a census that has not yet run a store for its socles, which many groups may share. */
void normal_use_targets(census *c, target_store *targets);

/* Makes a census that has not yet run take no shortcut. It finds the same results at the same
 * positions. */
void normal_use_plain(census *c);

/* Whether it beats Sims' search, which it does unless the tables are few and tiny. O(1). */
bool normal_lattice_pays(const index_problem *p);

#endif

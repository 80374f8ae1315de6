/* The way down the lattice of normal subgroups, as index_search sees it. */
#ifndef CORE_SEARCH_INDEX_METHOD_H
#define CORE_SEARCH_INDEX_METHOD_H

#include "core/search/index/problem/results.h"

/* Whether it beats the table search, for a census of normal subgroups within that one's reach. */
bool lattice_pays(const index_problem *p);

/* As coset_open: it borrows `results`, whose `spec` it points at its own census's. */
stallings_status lattice_open(census **opened, const census_spec *spec, index_results *results,
                              stallings_error *error);

#endif

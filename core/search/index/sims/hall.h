/* Hall's formula for the number N(n) of subgroups of index n in the free group of rank R:
 *
 *     N(n) = n (n!)^(R-1) - sum over i < n of ((n-i)!)^(R-1) N(i)
 *
 * (M. Hall, "Subgroups of finite index in free groups", 1949). It sizes a census and checks it;
 * no total comes from it. */
#ifndef CORE_SEARCH_INDEX_SIMS_HALL_H
#define CORE_SEARCH_INDEX_SIMS_HALL_H

#include "core/census/census.h"

/* Whether the census is all the subgroups, or classes, of some indices in the free group itself. */
bool hall_applies(const census_spec *spec);

/* Sets counts[1 .. max_index] exactly, and to -1 from the first that is beyond 63 bits. */
void hall_counts(int64_t *counts, int64_t ambient_rank, int64_t max_index);

/* The subgroups in the spec's range of indices, rounded. With `classes`, each divided by its index:
 * few subgroups have fewer conjugates than that. */
double hall_total(const census_spec *spec, bool classes);

#endif

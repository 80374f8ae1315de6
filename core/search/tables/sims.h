/* Subgroups of finite index, by Sims' low-index search (Sims, "Computation with finitely presented
 * groups", 1994, section 5.6).
 *
 * The search fills the first empty slot of a partial coset table in every possible way, so tables
 * come out canonically numbered and in increasing order. After each choice it deduces what the
 * relators force, and compares the table with those seen from the other base vertices: up to
 * conjugacy none may be less, and in a normal subgroup none may differ. */
#ifndef CORE_SEARCH_TABLES_SIMS_H
#define CORE_SEARCH_TABLES_SIMS_H

#include "core/search/problem/results.h"

/* Opens the search of a problem, for an `index` census or a `words` census of finite index, with
 * the fastest kernel. It borrows `results`. Close it even if this fails. */
stallings_status sims_open(census **opened, const census_spec *spec, index_results *results,
                           stallings_error *error);

/* The greatest index in a `words` census of finite index, or some number above CENSUS_MAX_INDEX. */
int64_t sims_index_bound(const census_spec *spec);

/* Makes an open census use its n-th usable kernel, from the portable one at 0. All of them find
 * the same results at the same positions. Returns the kernel's name, or NULL if there are fewer. */
const char *sims_use_kernel(census *c, int n);

#endif

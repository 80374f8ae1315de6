/* Subgroups of finite index, by Sims' low-index search (Sims, "Computation with finitely presented
 * groups", 1994, section 5.6).
 *
 * The search fills the first empty slot of a partial coset table in every possible way, so tables
 * come out canonically numbered and in increasing order. After each choice it deduces what the
 * relators force, and compares the table with those seen from the other base vertices: up to
 * conjugacy none may be less, and in a normal subgroup none may differ. */
#ifndef CORE_SEARCH_INDEX_SIMS_COSET_H
#define CORE_SEARCH_INDEX_SIMS_COSET_H

#include "core/census/census.h"

/* Opens an `index` census, or a `words` census of finite index, with the fastest kernel. */
stallings_status coset_open(census **opened, const census_spec *spec, stallings_error *error);

/* The greatest index in the census, or some number above CENSUS_MAX_INDEX. */
int64_t coset_index_bound(const census_spec *spec);

/* The spec's relators, which must not be NULL, as words. */
stallings_status coset_parse_relators(stallings_words **words, const census_spec *spec,
                                      stallings_error *error);

/* Makes an open census use its n-th usable kernel, from the portable one at 0. All of them find
 * the same results at the same positions. Returns the kernel's name, or NULL if there are fewer. */
const char *coset_use_kernel(census *census_of_cosets, int n);

#endif

/* The `words` census, as a search through canonical bases.
 *
 * A basis word w = p x q^-1, less than its inverse and with |p| = floor(|w| / 2), has two halves
 * that overlap in x: its head p x and its tail q x^-1. A set of such words is the canonical basis
 * of the subgroup it generates exactly when no half is a prefix of another (docs/algorithms.md has
 * the proof). So the search picks words in shortlex order, a head on one level and a tail on the
 * next, from the halves not yet blocked. It meets each subgroup once, and never folds. */
#ifndef CORE_SEARCH_WORDS_BASIS_SEARCH_H
#define CORE_SEARCH_WORDS_BASIS_SEARCH_H

#include "core/census/census.h"

stallings_status basis_search_open(census **c, const census_spec *spec, stallings_error *error);

#endif

/* The `list` and `random` censuses: numbered inputs, each folded. The position of an input is its
 * line, or its number from 1, in eight big-endian bytes. */
#ifndef CORE_SEARCH_INPUTS_INPUTS_H
#define CORE_SEARCH_INPUTS_INPUTS_H

#include "core/census/lines.h"
#include "core/group/cosets/permutations.h"

stallings_status inputs_open(census **c, const census_spec *spec, stallings_error *error);

/* Whether the input at this place, counted from 0, is dealt to the spec's shard. */
bool input_is_dealt(const census_spec *spec, int64_t place);

/* How many inputs the spec's shard has. */
int64_t inputs_expected(const census_spec *spec);

/* The stabilizer that a line of permutations means. */
stallings_status inputs_read_permutations(stallings_subgroup **h, permutation_traits *traits,
                                          const census_spec *spec, span text,
                                          stallings_error *error);

/* Replaces *h by what the census keeps of it: its class's representative if it is up to conjugacy,
 * and NULL if the census rejects it. */
stallings_status inputs_keep(stallings_subgroup **h, const census_spec *spec,
                             stallings_error *error);

/* What the census keeps of a list's line, or of a sample, which depends on the seed and its line
 * alone. Appends a sample's generators to `sample`, unless that is NULL, and adds about the number
 * of letters to *work. */
stallings_status inputs_compute(stallings_subgroup **h, buffer *sample, size_t *work,
                                const census_spec *spec, census_line input, stallings_error *error);

#endif

/* The `list` and `random` censuses: numbered inputs, each folded. The position of an input is its
 * line, or its number from 1, in eight big-endian bytes. */
#ifndef CORE_SEARCH_INPUTS_INPUTS_H
#define CORE_SEARCH_INPUTS_INPUTS_H

#include "core/census/census.h"

stallings_status inputs_open(census **c, const census_spec *spec, stallings_error *error);

/* The line at a position, or `otherwise` at an empty one. */
int64_t input_line_at(span position, int64_t otherwise);

/* Adds a line of a list to a unit's inputs. */
void census_input_put(buffer *out, int64_t line, span generators);

/* Whether the input at this place, counted from 0, is dealt to the spec's shard. */
bool input_is_dealt(const census_spec *spec, int64_t place);

/* How many inputs the spec's shard has. */
int64_t inputs_expected(const census_spec *spec);

/* The words of a random census's sample, which depend on the seed and `line` alone. NULL when
 * memory runs out. O(letters). */
stallings_words *inputs_random_sample(const census_spec *spec, int64_t line);

/* Folds an input as the census keeps it: its class's representative if it is up to conjugacy, and
 * NULL if the census rejects it. */
stallings_status inputs_fold(stallings_subgroup **h, const census_spec *spec,
                             const stallings_words *words, stallings_error *error);

#endif

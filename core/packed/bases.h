/* A complete, canonically numbered table of bytes, seen from its other cosets. */
#ifndef CORE_PACKED_BASES_H
#define CORE_PACKED_BASES_H

#include <stdbool.h>
#include <stdint.h>

/* The number of the subgroup's conjugates; with `must_lead`, 0 if one has a lesser table. O(degree
 * size) at worst, and as a rule O(degree). */
int bases_count_conjugates(const uint8_t *to, int letters, int degree, bool must_lead);

/* Whether that number is 1. As a rule O(1). */
bool bases_are_alike(const uint8_t *to, int letters, int degree);

#endif

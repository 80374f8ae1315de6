/* A subgroup given by its action: one permutation for each generator, and a point to stabilize.
 * Permutations act on the right, as in GAP. docs/subgroups.md has the syntax. */
#ifndef CORE_GROUP_COSETS_PERMUTATIONS_H
#define CORE_GROUP_COSETS_PERMUTATIONS_H

#include "core/word/words.h"

/* Reads `size` bytes of UTF-8 that hold permutations as cycles, `(1,2),(1,2,3)`, or as lists of
 * images from 0 or from 1, `[[1,0,2],[1,2,0]]`, and gives the stabilizer of `base`, a point as the
 * text numbers them, or STALLINGS_LEAST_POINT.
 *
 * There must be `ambient_rank` permutations, unless that is 0. They must satisfy `relators`, unless
 * that is NULL; the relators' ambient rank may be less than theirs. An error has its line and
 * column, if it has a place. O(size + points * (ambient rank + letters of the relators)). */
stallings_status permutations_parse(stallings_subgroup **h, const char *text, size_t size,
                                    int64_t base, int ambient_rank, const stallings_words *relators,
                                    stallings_error *error);

#endif

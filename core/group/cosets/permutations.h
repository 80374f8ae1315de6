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

/* What could surprise in a reading. */
typedef struct {
    bool has_other_orbits; /* points outside the base's orbit are moved */
    bool is_triple;        /* there are three, and their product in some order is the identity */
} permutation_traits;

#define PERMUTATIONS_TRIPLE_NOTE                                                                   \
    "reading three permutations as three generators, so the genus and the passport count a "       \
    "fourth branch point, for their product; give a Belyi triple as its first two\n"

/* The same, where permutations may have the names of `alphabet`, unless that is NULL. */
stallings_status permutations_parse_named(stallings_subgroup **h, permutation_traits *traits,
                                          const char *text, size_t size, int64_t base,
                                          int ambient_rank, const char *alphabet,
                                          const stallings_words *relators, stallings_error *error);

#endif

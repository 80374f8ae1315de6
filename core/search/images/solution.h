/* From permutations that satisfy the relators to a conjugacy class of subgroups, met once. */
#ifndef CORE_SEARCH_IMAGES_SOLUTION_H
#define CORE_SEARCH_IMAGES_SOLUTION_H

#include "core/census/table.h"
#include "core/search/images/pair_list.h"
#include "core/word/words.h"

/* `letters` has a permutation for each letter of the search's generators, of which the first two
 * are a listed pair of this type, and `images` gives the user's generators in those. `scratch` has
 * room for a permutation for each of the user's letters.
 *
 * Returns 0 if the action is not transitive, or if a symmetry of the pair takes it to the one that
 * stands for its class. Otherwise makes `t` the class's representative, and returns its size. */
uint32_t solution_to_class(table *t, permutation *scratch, const permutation *letters,
                           const cycle_type *type, const stallings_words *images);

#endif

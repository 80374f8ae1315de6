/* From a transitive action to the table that stands for its class of subgroups. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_REPRESENTATIVE_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_REPRESENTATIVE_H

#include "core/census/table.h"
#include "core/search/images/symmetric/permutation.h"
#include "core/word/words.h"

/* `letters` has a permutation for each letter of the search's generators, and `images` gives the
 * user's generators in those. `scratch` has room for a permutation for each of the user's letters.
 * Returns the size of the class. */
uint32_t representative_find(table *t, permutation *scratch, const permutation *letters, int degree,
                             const stallings_words *images);

#endif

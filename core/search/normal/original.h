/* From a quotient in the generators of a simplified presentation to the same in the user's own. */
#ifndef CORE_SEARCH_NORMAL_ORIGINAL_H
#define CORE_SEARCH_NORMAL_ORIGINAL_H

#include "core/group/invariants/action.h"
#include "core/search/normal/quotient/quotient.h"
#include "core/word/words.h"

/* The regular action of the generators that have these images, canonically numbered. It may be a
 * view of q, which it may prepare. O(size + letters). */
coset_action original_action(arena *a, quotient *q, const stallings_words *images);

#endif

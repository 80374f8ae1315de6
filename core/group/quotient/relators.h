/* A finite quotient of a presented group as the few relators that it has beyond the group's `own`
 * (docs/normal.md). Their text is words with powers between commas, as in "(abAB)^4,a^2bAb". */
#ifndef CORE_GROUP_QUOTIENT_RELATORS_H
#define CORE_GROUP_QUOTIENT_RELATORS_H

#include "core/base/watch.h"
#include "core/group/invariants/action.h"
#include "core/word/words.h"

/* Appends the text, which is empty if the group's own are found to be enough. It depends only on
 * the action, which is regular and canonically numbered, and on `own`; and a coset enumeration has
 * given the order from it. O(order) times the relators' letters, as a rule. `w` may be NULL. */
stallings_status quotient_relators_find(buffer *text, const coset_action *regular,
                                        const stallings_words *own, watch *w,
                                        stallings_error *error);

/* The way back: the kernel, whose graph is the regular action. STALLINGS_BAD_INPUT, with the cause,
 * unless the relators give a group of just that order. Memory is O(order). */
stallings_status quotient_relators_kernel(stallings_subgroup **kernel, const char *text,
                                          const stallings_words *own, int64_t order, watch *w,
                                          stallings_error *error);

#endif

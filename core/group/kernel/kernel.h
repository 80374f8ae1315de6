/* The kernel of a map onto a finite group, known by that group's order and a faithful action.
 *
 * The action need not be transitive, and its points may be numbered in any way. The kernel's cosets
 * are the group's elements, so a word's cycles on them all have that word's order as their length.
 */
#ifndef CORE_GROUP_KERNEL_KERNEL_H
#define CORE_GROUP_KERNEL_KERNEL_H

#include "core/base/watch.h"
#include "core/group/invariants/invariants.h"
#include "core/word/words.h"

/* The largest orders at which these are computed. The homology takes the regular action, and a
 * passport lists every cycle. */
enum {
    KERNEL_MAX_HOMOLOGY_ORDER = 50000,
    KERNEL_MAX_PASSPORT_ORDER = 1000000,
    KERNEL_MAX_BETTI_ORDER = 4000000
};

/* A view, which owns nothing. */
typedef struct {
    coset_action action;
    int64_t order;
} kernel;

/* Working memory, and what is kept of the finite groups met so far. It serves one thread. */
typedef struct kernel_calculator kernel_calculator;

/* NULL when memory runs out. */
kernel_calculator *kernel_open(void);

/* NULL is allowed. */
void kernel_close(kernel_calculator *c);

/* As invariants_append would for the regular action. `relators`, which the action satisfies, and
 * `w` may be NULL. */
stallings_status kernel_append(buffer *out, kernel_calculator *c, const kernel *k,
                               const stallings_words *relators, invariant_set set, watch *w,
                               stallings_error *error);

/* Refuses invariants that are out of reach for every kernel of that index. */
stallings_status kernel_check_reach(int64_t order, invariant_set set, stallings_error *error);

/* The order of a word's image: 1 just when the word lies in the kernel. Its cycle type on the
 * cosets is that length, order / length times. 0 when memory runs out. O(degree * length). */
int64_t kernel_word_order(kernel_calculator *c, const kernel *k, const letter *word, size_t length);

/* The action on the kernel's cosets, numbered as action.h says, until the calculator's next use.
 * O(order * ambient rank). */
stallings_status kernel_regular_action(coset_action *regular, kernel_calculator *c, const kernel *k,
                                       stallings_error *error);

#endif

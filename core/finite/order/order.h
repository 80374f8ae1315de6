/* The order of a permutation group. Random elements guide the work, from a fixed seed,
 * but every order that comes out has been proved. The reference is Seress, Permutation Group
 * Algorithms (2003). */
#ifndef CORE_FINITE_ORDER_ORDER_H
#define CORE_FINITE_ORDER_ORDER_H

#include "core/base/buffer.h"
#include "core/base/watch.h"

#include <gmp.h>

typedef int32_t point;

/* Generator g takes the point v to images[g * degree + v]. There is at least one. */
typedef struct {
    size_t degree, count;
    const point *images;
    size_t base_length; /* if not 0, only the identity fixes the first so many points */
} permutation_group;

#define ORDER_STAGE "monodromy_order"

/* Chooses among the methods below. Nothing is allocated for a giant or a small degree once
 * `scratch` is large enough. STALLINGS_LIMIT if none reaches the answer. `w` may be NULL. */
stallings_status order_of_transitive(mpz_t order, const permutation_group *g, buffer *scratch,
                                     watch *w);

/* The order of any group if it is less than `enough`; otherwise a lower bound that is not. With
 * STALLINGS_LIMIT, after `most_steps` images of points, it is still a lower bound. */
stallings_status order_up_to(uint64_t *order, const permutation_group *g, uint64_t enough,
                             uint64_t most_steps, buffer *scratch);

/* Sets the order if one of `tries` elements shows that a transitive g is a giant: the alternating
 * or the symmetric group. Otherwise it sets 0. False when memory runs out. O(tries * degree). */
bool order_of_giant(mpz_t order, const permutation_group *g, size_t tries, buffer *scratch);

enum { ORDER_SMALL_DEGREE = 64 };

/* For any group up to that degree, even if intransitive. It returns what order_up_to gives, or 0
 * when memory runs out. With an `enough` of 0 it sets `order` instead. O(degree^5). */
uint64_t order_of_small(mpz_t order, const permutation_group *g, uint64_t enough, buffer *scratch);

/* For any group, even if intransitive, whose base is not too long for its degree; see chain.h. */
stallings_status order_by_chain(mpz_t order, const permutation_group *g, watch *w);

/* Sets the order if blocks show a transitive g to be most of a wreath or direct product with a
 * giant in it, and otherwise 0. It calls order_of_transitive for smaller degrees. */
stallings_status order_by_blocks(mpz_t order, const permutation_group *g, watch *w);

#endif

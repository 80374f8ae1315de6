/* The order of a transitive permutation group. Random elements guide the work, from a fixed seed,
 * but every order that comes out has been proved. The reference is Seress, Permutation Group
 * Algorithms (2003). */
#ifndef CORE_FINITE_ORDER_ORDER_H
#define CORE_FINITE_ORDER_ORDER_H

#include "core/base/buffer.h"

#include <gmp.h>

typedef int32_t point;

/* Generator g takes the point v to images[g * degree + v]. There is at least one. */
typedef struct {
    size_t degree, count;
    const point *images;
} permutation_group;

/* Chooses among the methods below. Nothing is allocated for a giant or a small degree once
 * `scratch` is large enough. STALLINGS_LIMIT if none reaches the answer. */
stallings_status order_find(mpz_t order, const permutation_group *g, buffer *scratch);

/* Sets the order if one of `tries` elements shows that g is a giant: the alternating or the
 * symmetric group. Otherwise it sets 0. False when memory runs out. O(tries * degree). */
bool order_of_giant(mpz_t order, const permutation_group *g, size_t tries, buffer *scratch);

enum { ORDER_SMALL_DEGREE = 64 };

/* For any group up to that degree. False when memory runs out. O(degree^5). */
bool order_of_small(mpz_t order, const permutation_group *g, buffer *scratch);

/* For any group whose base is not too long for its degree; see chain.h for the limits. */
stallings_status order_by_chain(mpz_t order, const permutation_group *g);

/* Sets the order if blocks show g to be most of a wreath or direct product with a giant in it, and
 * otherwise 0. It calls order_find for smaller degrees. */
stallings_status order_by_blocks(mpz_t order, const permutation_group *g);

#endif

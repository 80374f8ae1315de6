/* A permutation group that a user gives by its generators. */
#ifndef CORE_FINITE_GIVEN_H
#define CORE_FINITE_GIVEN_H

#include "core/finite/order/order.h"

/* Reads permutations as permutation_text_read_named does. The group is on the points that they
 * move, in increasing order, or else on one point. Free its `images`, even on failure. O(size log
 * size + degree * count), which is refused if that product is over `most_images`. */
stallings_status given_permutations(permutation_group *g, const char *text, size_t size,
                                    const char *alphabet, size_t most_images,
                                    stallings_error *error);

#endif

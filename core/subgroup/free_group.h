/* More about one subgroup of a free group. The conventions are those of stallings.h. */
#ifndef CORE_SUBGROUP_FREE_GROUP_H
#define CORE_SUBGROUP_FREE_GROUP_H

#include "core/stallings.h"

#pragma GCC visibility push(default)

/* The image of h under the homomorphism that takes generator i to word i of `images`, which may lie
 * in a free group of another rank. O(N log* N) for N letters in the images of all the edges. */
stallings_status stallings_subgroup_image(stallings_subgroup **image, const stallings_subgroup *h,
                                          const stallings_words *images, stallings_error *error);

/* An image of h under an automorphism of the free group that has the fewest vertices. Unless
 * `automorphism` is NULL, *automorphism lists the images of the generators; more than
 * STALLINGS_MAX_LETTERS in them is STALLINGS_LIMIT. Fewer than V moves of O(E) each, and a minimum
 * cut to each generator between them; about linear in E and the images as a rule. */
stallings_status stallings_subgroup_minimize(stallings_subgroup **image,
                                             stallings_words **automorphism,
                                             const stallings_subgroup *h, stallings_error *error);

/* Whether a basis of h extends to one of the free group. It costs no more than minimizing. */
stallings_status stallings_subgroup_free_factor(bool *free_factor, const stallings_subgroup *h,
                                                stallings_error *error);

#pragma GCC visibility pop
#endif

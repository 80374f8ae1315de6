/* More about one subgroup of a free group. The conventions are those of stallings.h. */
#ifndef CORE_SUBGROUP_FREE_GROUP_H
#define CORE_SUBGROUP_FREE_GROUP_H

#include "core/stallings.h"

#pragma GCC visibility push(default)

/* Word i, which must lie in the subgroup that `generators` generate, as a reduced product of them:
 * *count signed positions in that list, from 1. The caller frees *positions with free(). More than
 * STALLINGS_MAX_LETTERS positions is STALLINGS_LIMIT. Linear in the answer, and within a few
 * logarithms of linear in the letters given. */
stallings_status stallings_words_in_generators(int32_t **positions, size_t *count,
                                               const stallings_words *generators,
                                               const stallings_words *words, size_t i,
                                               stallings_error *error);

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

#define STALLINGS_EXTENSION_EDGES 4096
#define STALLINGS_EXTENSION_STEPS 1000000000

typedef struct {
    /* Is lent each extension. Returning false ends the search with STALLINGS_IO. */
    bool (*found)(void *context, const stallings_subgroup *extension);
    /* NULL, or told now and then how many candidates have been tested. */
    void (*progress)(void *context, int64_t done, int64_t total);
    void *context;
    int64_t max_steps; /* 0 for STALLINGS_EXTENSION_STEPS */
} stallings_extension_search;

/* Finds each algebraic extension of h once, h first. The work is exponential in the vertices of h's
 * least image. If that has over STALLINGS_EXTENSION_EDGES edges, or listing its quotients takes
 * over `max_steps`, the status is STALLINGS_LIMIT and nothing is found. */
stallings_status stallings_subgroup_extensions(const stallings_extension_search *search,
                                               const stallings_subgroup *h, stallings_error *error);

#pragma GCC visibility pop
#endif

/* Images in a symmetric group: the transitive actions on so many points, each once up to
 * renumbering them.
 *
 * The first generator takes a permutation of each cycle type, and the second runs through the pairs
 * (pair_list.h). A later one is solved for (equations.h), or else tried on all the permutations of
 * the classes that are open to it. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_SYMMETRIC_SOURCE_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_SYMMETRIC_SOURCE_H

#include "core/census/table.h"
#include "core/search/images/sieve/sieve.h"
#include "core/search/images/source.h"
#include "core/search/images/symmetric/equations.h"
#include "core/search/images/symmetric/pair_list.h"

typedef struct symmetric_level symmetric_level;

/* {0} is ready to be started, for one degree after another. */
typedef struct {
    image_source source;
    const image_plan *plan;
    pair_list *list;
    const pairs_of_degree *pairs;
    int degree;
    bool is_even;

    sieve sieve;
    equations equations;
    permutation identity;
    cycle_type *type; /* of the first image */
    symmetric_level *levels;
    int refined; /* the levels up to this one have their orbits */
    permutation *scratch;
} symmetric_source;

/* It borrows the plan, which stays the same, and the list. With `is_even` the images lie in the
 * alternating group. NULL when memory runs out. */
image_source *symmetric_source_start(symmetric_source *s, const image_plan *plan, pair_list *list,
                                     int degree, bool is_even);
void symmetric_source_clear(symmetric_source *s);

/* The rest are for when every level has its image. */

/* The size of the class of the points' stabilizers. */
uint32_t symmetric_source_conjugates(symmetric_source *s);

/* Makes `t` that class's representative, in the user's generators, and returns the same. */
uint32_t symmetric_source_table(symmetric_source *s, table *t);

#endif

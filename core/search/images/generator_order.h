/* The order in which generators get their images, and what a search in that order would cost.
 *
 * A relator closes at its last generator, and prunes from there on. If it holds that generator only
 * a few times it can be solved for it; otherwise every image is tried. Costs are in steps of some
 * ten nanoseconds, and use only arithmetic that every machine rounds alike. */
#ifndef CORE_SEARCH_IMAGES_GENERATOR_ORDER_H
#define CORE_SEARCH_IMAGES_GENERATOR_ORDER_H

#include "core/word/words.h"

/* The greatest symmetric group that is written out, so that its elements can be tried in turn. */
enum { MOST_WRITTEN_DEGREE = 9 };

/* Where the images lie. */
typedef struct {
    double order;
    int degree; /* of a symmetric group; 0 for a target */
} image_group;

image_group image_group_symmetric(int degree);

/* Of trying so many images of a generator on a relator that holds it so often, and of solving for
 * it.
 */
double generator_trying_cost(image_group in, size_t occurrences, double candidates);
double generator_solving_cost(image_group in, size_t occurrences);

/* Sets order[i] to the generator that comes i-th, and returns the cost; or 0 when memory runs out.
 * `kin` is as in conjugates.h. O(2^rank rank relators) for a small rank, else O(rank letters). */
double generator_order_choose(int *order, const stallings_words *relators, const letter *kin,
                              image_group in);

#endif

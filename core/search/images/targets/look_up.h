/* Solving an equation that holds its generator twice, in a target. It asks for an element that
 * takes one conjugate to another, or for a square root, and either is looked up by class. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_LOOK_UP_H
#define CORE_SEARCH_IMAGES_TARGETS_LOOK_UP_H

#include "core/search/images/targets/listed_target.h"

/* x F x G = 1, where either x may be inverted. */
typedef struct {
    element f, g;
    bool is_inverse[2];
} short_equation;

typedef enum { LOOK_UP_DONE, LOOK_UP_TOO_MANY, LOOK_UP_NO_MEMORY } look_up_outcome;

/* Sets `solutions` to every x, in increasing order, if there are at most `most`. The target is
 * classified. O(their number), once the class has been met. */
look_up_outcome look_up_solutions(buffer *solutions, listed_target *t, short_equation q,
                                  size_t most);

#endif

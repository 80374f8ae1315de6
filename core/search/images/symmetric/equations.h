/* Solving a level's equations in a symmetric group, entry by entry. An equation is traced from all
 * points at once, forwards and backwards; where the two traces are one x apart, that entry of x is
 * forced. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_EQUATIONS_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_EQUATIONS_H

#include "core/search/images/plan.h"
#include "core/search/images/symmetric/permutation.h"

/* {0} is ready to be started. */
typedef struct {
    const image_plan *plan;
    const permutation *letters; /* the image of each */
    uint64_t work;

    invertible *segments; /* the same, for the equations that are evaluated */
    size_t *evaluated;    /* how many of each level's are */
    permutation *ahead;   /* a trace */
    permutation start;    /* the identity */
    buffer memory;
} equations;

/* It borrows the plan and the letters. False when memory runs out. */
bool equations_start(equations *e, const image_plan *plan, const permutation *letters, int degree);
void equations_clear(equations *e);

/* Takes up a level, once the earlier ones have their images. False if a quick test shows that there
 * is no solution. */
bool equations_open(equations *e, int level);

/* Adds all that the equations force to the partial permutation. False on a contradiction. The
 * outcome does not depend on the order of the steps. */
bool equations_deduce(equations *e, int level, invertible *x);

/* After that, an entry to choose next, as 16 * inverse + point, or 0 if all are known: the one that
 * blocks the longest trace of the first equation. */
int equations_next_entry(equations *e, int level, const invertible *x);

static inline void invertible_link(invertible *x, bool inverse, int v, int u)
{
    x->b[inverse] |= in_lane(v, u);
    x->b[!inverse] |= in_lane(u, v);
}

#endif

/* A subgroup made abelian: the Smith form of its Schreier presentation's exponent sums. */
#ifndef CORE_GROUP_INVARIANTS_HOMOLOGY_H
#define CORE_GROUP_INVARIANTS_HOMOLOGY_H

#include "core/base/watch.h"
#include "core/group/invariants/schreier.h"
#include "core/linear/smith/sparse.h"

typedef struct {
    coset_action action;
    const stallings_words *relators; /* which fix every coset, or NULL */
    const stallings_words *filled;   /* the loop around each cycle of each is killed; or NULL */
    watch *watch;                    /* or NULL */
} homology_problem;

/* {0} is ready for use. */
typedef struct {
    abelian_group group;
    sparse_matrix sparse;
    buffer labels, tracing, entries;
} homology_memory;

/* Poses the problem for h. Refuses infinite index, words of another free group, and relators that
 * do not fix every coset. */
stallings_status homology_pose(homology_problem *p, const stallings_subgroup *h,
                               const stallings_words *relators, const stallings_words *filled,
                               watch *w, stallings_error *error);

/* In the next two `m` may be NULL. They fail with STALLINGS_NO_MEMORY, STALLINGS_STOPPED, or
 * STALLINGS_LIMIT if the work is seen not to fit in memory. */

/* Appends the homology as JSON. */
stallings_status homology_append(buffer *out, homology_memory *m, const homology_problem *p,
                                 stallings_error *error);

/* The dimension of the homology over the field with `modulus` elements, or for 0 over the
 * rationals: the Betti number. Any other modulus than a prime is refused. */
stallings_status homology_dimension(int64_t *dimension, homology_memory *m,
                                    const homology_problem *p, int64_t modulus,
                                    stallings_error *error);

void homology_clear(homology_memory *m);

#endif

/* A subgroup made abelian: the Smith form of its Schreier presentation's exponent sums. */
#ifndef CORE_GROUP_INVARIANTS_HOMOLOGY_H
#define CORE_GROUP_INVARIANTS_HOMOLOGY_H

#include "core/group/invariants/schreier.h"
#include "core/linear/smith/sparse.h"

/* {0} is ready for use. */
typedef struct {
    abelian_group group;
    sparse_matrix sparse;
    buffer tracing, entries;
} homology_memory;

/* Appends the homology as JSON. `relators` may be NULL. False when memory runs out. */
bool homology_append(buffer *out, homology_memory *m, const coset_action *a,
                     const stallings_words *relators);

void homology_clear(homology_memory *m);

#endif

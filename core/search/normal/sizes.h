/* What can be known cheaply about a group before its lattice is searched. */
#ifndef CORE_SEARCH_NORMAL_SIZES_H
#define CORE_SEARCH_NORMAL_SIZES_H

#include "core/base/watch.h"
#include "core/word/words.h"

/* The preimage of the trivial subgroup, whose index is the group's order, if a coset enumeration of
 * about so many steps finds it; else NULL, and at once if a quarter as many would have
 * filled its room. It takes under 200 MB. `w` may be NULL. */
stallings_subgroup *sizes_enumerate(const stallings_words *relators, int64_t work, watch *w);

/* False only if no map to the automorphisms of a socle of this order can have it in its image, as
 * the relators that are powers show. Linear in the relators, and some microseconds. */
bool sizes_allow_socle(const stallings_words *relators, int order);

typedef struct {
    double subgroups, vertices; /* the latter of all their tables together */
} size_bound;

/* A lower bound on the normal subgroups in this range: those whose quotient is a product of
 * elementary abelian groups. Some milliseconds at most. False if memory runs out. */
bool sizes_lower_bound(size_bound *bound, const stallings_words *relators, int min_index,
                       int max_index);

#endif

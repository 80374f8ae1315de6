/* What can be known cheaply about a group before its lattice is searched. */
#ifndef CORE_SEARCH_INDEX_NORMAL_SIZES_H
#define CORE_SEARCH_INDEX_NORMAL_SIZES_H

#include "core/word/words.h"

/* The group's order, if a short coset enumeration finds it; else 0. It has room for about twice
 * `max_index` cosets, and takes some milliseconds; or `effort` times as much of both. */
int sizes_group_order(const stallings_words *relators, int max_index, int effort);

typedef struct {
    double subgroups, vertices; /* the latter of all their tables together */
} size_bound;

/* A lower bound on the normal subgroups in this range: those whose quotient is a product of
 * elementary abelian groups. Some milliseconds at most. False if memory runs out. */
bool sizes_lower_bound(size_bound *bound, const stallings_words *relators, int min_index,
                       int max_index);

#endif

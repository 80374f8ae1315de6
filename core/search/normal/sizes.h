/* A cheap lower bound on the size of a search for normal subgroups. */
#ifndef CORE_SEARCH_NORMAL_SIZES_H
#define CORE_SEARCH_NORMAL_SIZES_H

#include "core/word/words.h"

typedef struct {
    double subgroups, vertices; /* the latter of all their tables together */
} size_bound;

/* A lower bound on the normal subgroups in this range: those whose quotient is a product of
 * elementary abelian groups. Some milliseconds at most. False if memory runs out. */
bool sizes_lower_bound(size_bound *bound, const stallings_words *relators, int min_index,
                       int max_index);

#endif

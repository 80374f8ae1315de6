/* The methods of searching one group. A job keeps the number with its positions, so a number that
 * was released never changes meaning, and a search whose positions change takes a new one. */
#ifndef CORE_SEARCH_METHODS_METHODS_H
#define CORE_SEARCH_METHODS_METHODS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    METHOD_SIMS,
    METHOD_PAIRS,
    METHOD_LATTICE,
    METHOD_SIMS_BY_CLASSES,    /* all subgroups, from the search for their conjugacy classes */
    METHOD_DESCENT,            /* down the lattice of normal subgroups */
    METHOD_IMAGES,             /* over the generators' images in the symmetric groups */
    METHOD_ONTO,               /* over their images in given targets */
    METHOD_FORCING,            /* of coset tables, by the slot that is nearest to being forced */
    METHOD_FORCING_SIMPLIFIED, /* the same, from a simplified presentation */
    METHODS
} index_method;

/* Whether its positions can no longer be taken up. */
static inline bool index_method_is_retired(int64_t method)
{
    return method == METHOD_PAIRS || method == METHOD_LATTICE;
}

#endif

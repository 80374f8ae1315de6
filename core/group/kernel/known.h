/* The finite groups that a calculator has met, each with its modules. */
#ifndef CORE_GROUP_KERNEL_KNOWN_H
#define CORE_GROUP_KERNEL_KNOWN_H

#include "core/finite/characters/irreducibles.h"

typedef struct known_group {
    struct known_group *older;
    numbering elements;
    class_list classes;
    irreducible_list modules; /* empty if they would not pay */
} known_group;

/* {0} is an empty one. */
typedef struct {
    known_group *newest;
    bool takes_least_prime; /* which is more often unlucky, for tests */
} known_list;

/* Finds a group isomorphic to g, or adds one, and sets an element of it for each generator. NULL on
 * failure. The groups longest unused are dropped when the rest hold some hundreds of megabytes. */
known_group *known_find(known_list *list, element *images, const permutation_group *g,
                        uint32_t order, computation *c);

/* Builds its modules again, modulo the next prime. */
bool known_change_prime(known_group *t, computation *c);

void known_clear(known_list *list);

#endif

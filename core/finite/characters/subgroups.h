/* A sample of a numbered group's subgroups, and their cosets. */
#ifndef CORE_FINITE_CHARACTERS_SUBGROUPS_H
#define CORE_FINITE_CHARACTERS_SUBGROUPS_H

#include "core/finite/classes.h"
#include "core/linear/computation.h"

enum { SAMPLED_GENERATORS = 3 };

/* The whole group's generators are not given. */
typedef struct {
    uint32_t order;
    element generators[SAMPLED_GENERATORS];
} sampled_subgroup;

/* Appends the whole group, a cyclic subgroup for each class, and a few of each order that random
 * elements are seen to generate. */
bool subgroups_sample(buffer *subgroups, const numbering *n, const class_list *classes,
                      computation *c);

/* The cosets Hg, by their least elements. */
typedef struct {
    uint32_t index;
    element *least;
    point *bases; /* where each of those takes the base */
    uint32_t *of; /* each element's */
} coset_space;

/* Adds to each class's count those of h's elements that lie in it. O(h's order). */
bool subgroup_count_classes(int64_t *counts, const sampled_subgroup *h, const numbering *n,
                            const class_list *classes, computation *c);

/* It is to be cleared even on failure. O(order). */
bool coset_space_init(coset_space *s, const sampled_subgroup *h, const numbering *n,
                      computation *c);

/* Writes e's permutation of the cosets. `spare` holds the group's degree. O(index + degree). */
void coset_space_permute(point *images, const coset_space *s, const numbering *n, element e,
                         point *spare);

void coset_space_clear(coset_space *s);

#endif

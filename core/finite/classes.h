/* The conjugacy classes of a numbered group. */
#ifndef CORE_FINITE_CLASSES_H
#define CORE_FINITE_CLASSES_H

#include "core/finite/numbering.h"

typedef struct {
    element least;
    uint32_t size;
    uint32_t order; /* of its elements */
} conjugacy_class;

/* By their least elements, so the identity's is the first. */
typedef struct {
    size_t count;
    conjugacy_class *items;
    uint32_t *of;        /* each element's */
    element *conjugator; /* each element is c^-1 least c, for its own c */
} class_list;

/* The generators generate the group. False when memory runs out; it is still to be cleared.
 * O(order * generators). */
bool classes_find(class_list *classes, const numbering *n, const element *generators, size_t count);

void classes_clear(class_list *classes);

#endif

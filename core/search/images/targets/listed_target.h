/* A target as the search over images wants it, with what it has learnt of it. None of that depends
 * on the group that is mapped, so a job of many groups learns it once. It serves one thread. Each
 * function that returns a bool or a pointer gives false or NULL when memory runs out. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_LISTED_TARGET_H
#define CORE_SEARCH_IMAGES_TARGETS_LISTED_TARGET_H

#include "core/finite/classes.h"
#include "core/finite/targets/fixer.h"
#include "core/search/images/sieve/sieve.h"

/* Elements in increasing order. */
typedef struct {
    const element *items;
    size_t count;
} element_list;

static inline element_list elements_in(const buffer *b)
{
    return (element_list){(const element *)(const void *)b->data, b->size / sizeof(element)};
}

/* A first image, up to automorphism. */
typedef struct {
    element leader;
    fixer fixer;
    buffer seconds; /* the second images, up to those that fix it; empty until they are listed */
    uint64_t tried; /* second images, so far; its user counts them */
} first_image;

typedef struct listed_target {
    target *target;
    bool is_nonabelian; /* as its first two generators show */
    point_set points;
    permutation_list permutations; /* of all the elements */
    size_t bytes;                  /* that it holds, about */

    fixer all;
    fixer_memory memory;
    buffer roots;  /* what is known for each power */
    buffer firsts; /* pointers to those that have been asked for */

    /* Once listed_target_classify has been called. */
    class_list classes;
    element *by_class;
    uint32_t *class_starts;
    buffer *centralizers; /* of each class's least element; empty until it is listed */
} listed_target;

/* Takes over the target, even if it fails. O(degree * the square root of the order), about. */
listed_target *listed_target_new(target *opened);

/* NULL is allowed. */
void listed_target_free(listed_target *t);

/* The elements that a power kills; or with `leaders` the least of each orbit of those, where a
 * power of 0 kills all. Its `items` is NULL when memory runs out. O(order) the first time. */
element_list listed_target_roots(listed_target *t, size_t power, bool leaders);

/* The entry of such a leader, with its fixer. Listing the seconds takes as long as trying every
 * element a few times, so it waits until that many have been tried, unless they are `needed`. */
first_image *listed_target_first(listed_target *t, element leader, bool needed);

/* O(order) the first time. */
bool listed_target_classify(listed_target *t);

static inline element_list listed_target_class(const listed_target *t, uint32_t class)
{
    return (element_list){t->by_class + t->class_starts[class], t->classes.items[class].size};
}

/* The first of a list that is at least e. O(log count). */
size_t element_list_seek(element_list list, element e);

#endif

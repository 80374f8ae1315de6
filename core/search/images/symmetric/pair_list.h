/* The pairs (a, b) of permutations of a degree, one from each conjugacy class: 5,579 at degree 7,
 * 43,206 at 8 and 378,360 at 9 (OEIS A110143). They depend on no group, so a job of many groups
 * lists them once.
 *
 * `a` is a fixed permutation of each cycle type. The images of b are chosen point by point, in the
 * order in which the cycles of `a` are met; a cycle not yet met is entered only as the first of its
 * length, at its first point. That leaves one choice open, the point from which each orbit of <a,b>
 * is read, and orbits.h settles that. The order of the pairs is part of the positions. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_PAIR_LIST_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_PAIR_LIST_H

#include "core/base/buffer.h"
#include "core/search/images/generator_order.h"
#include "core/search/images/symmetric/orbits.h"

enum { PAIRS_MAX_DEGREE = 12, PAIRS_MOST_TYPES = 77 };
enum { PAIRS_MOST_KEPT_DEGREE = 10, PAIRS_OPEN_POINTS = 6, PAIRS_IN_A_BATCH = 720 };

/* A permutation in the standard form of its cycle type. The lengths that fewest points share come
 * first, since those are where readings may start. */
typedef struct {
    invertible a;
    orbits cycles;
    permutation length;    /* of the cycle through each point */
    uint32_t first_cycles; /* the first point of the first cycle of each length */
    int degree;
    bool is_odd;
    uint64_t shape;
    buffer batches;               /* empty until they are counted */
    uint32_t first_element, size; /* of its class, among pair_list_elements */
} cycle_type;

/* The pairs that agree in all but the last PAIRS_OPEN_POINTS choices. */
typedef struct {
    invertible *pairs; /* those with b even first; NULL until they are listed */
    uint16_t even, count;
    bool has_repeats; /* some are not the least of their class */
    uint8_t choices[PAIRS_MAX_DEGREE - PAIRS_OPEN_POINTS];
} pair_batch;

typedef struct {
    cycle_type *types;
    int type_count;
    invertible *elements;
} pairs_of_degree;

/* {0} is an empty one that keeps no pairs. */
typedef struct {
    size_t room; /* bytes that it may still spend on keeping them, up to PAIRS_MOST_KEPT_DEGREE */
    pairs_of_degree degrees[PAIRS_MAX_DEGREE + 1];
    invertible latest[PAIRS_IN_A_BATCH], arrangements[PAIRS_IN_A_BATCH];
} pair_list;

void pair_list_clear(pair_list *list);

/* Makes the types of a degree, if it has not. NULL if memory runs out. */
const pairs_of_degree *pair_list_open(pair_list *list, int degree);

/* All the permutations of an open degree up to MOST_WRITTEN_DEGREE, class after class; or NULL. */
const invertible *pair_list_elements(pair_list *list, int degree);

/* Makes a type's batches, if it has not, and returns how many; 0 if memory runs out. */
size_t pair_list_batches(cycle_type *type);

/* A type's batch with its pairs, which are valid until the next call. Dropping repeats is the
 * dearest step, so in a batch that is not kept it is left to the caller, who will reject most pairs
 * first.
 */
pair_batch pair_list_get(pair_list *list, const cycle_type *type, size_t batch);

#endif

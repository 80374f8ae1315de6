/* The pairs (a, b) of permutations of a degree, one from each conjugacy class: 5,579 at degree 7,
 * 43,206 at 8 and 378,360 at 9 (OEIS A110143). They depend on no group, so a job of many groups
 * lists them once.
 *
 * `a` is a fixed permutation of each cycle type. The images of b are chosen point by point, in the
 * order in which the cycles of `a` are met; a cycle not yet met is entered only as the first of its
 * length, at its first point. That leaves one choice open, the point from which each orbit of <a,b>
 * is read, and a pair is kept when no other such point gives a lesser code. docs/algorithms.md has
 * the proof. The order of the pairs is part of the database format. */
#ifndef CORE_SEARCH_IMAGES_PAIR_LIST_H
#define CORE_SEARCH_IMAGES_PAIR_LIST_H

#include "core/base/buffer.h"
#include "core/search/images/permutation.h"

enum { PAIRS_MAX_DEGREE = 12, PAIRS_MAX_RANK = 64, PAIRS_MAX_LETTERS = 100000 };
enum { PAIRS_MOST_KEPT_DEGREE = 10, PAIRS_OPEN_POINTS = 6, PAIRS_IN_A_BATCH = 720 };

/* A permutation in the standard form of its cycle type. The lengths that fewest points share come
 * first, since those are where readings may start. */
typedef struct {
    permutation a[2];      /* and its inverse */
    permutation length;    /* of the cycle through each point */
    uint32_t first_cycles; /* the first point of the first cycle of each length */
    int degree;
    bool is_odd;
} cycle_type;

typedef struct {
    permutation b[2]; /* and its inverse */
} pair;

/* The pairs that agree in all but the last PAIRS_OPEN_POINTS choices. */
typedef struct {
    pair *pairs; /* those with b even first; NULL until they are listed */
    uint16_t even, count;
    bool has_repeats; /* some are not the least of their class */
    uint8_t type;
    uint8_t choices[PAIRS_MAX_DEGREE - PAIRS_OPEN_POINTS];
} pair_batch;

typedef struct {
    cycle_type *types;
    buffer batches;
} pairs_of_degree;

/* {0} is an empty one that keeps no pairs. */
typedef struct {
    size_t room; /* bytes that it may still spend on keeping them, up to PAIRS_MOST_KEPT_DEGREE */
    pairs_of_degree degrees[PAIRS_MAX_DEGREE + 1];
    pair latest[PAIRS_IN_A_BATCH], arrangements[PAIRS_IN_A_BATCH];
} pair_list;

void pair_list_clear(pair_list *list);

/* Makes the batches of a degree, if it has not, and returns how many; 0 if memory runs out. */
size_t pair_list_batches(pair_list *list, int degree);

const cycle_type *pair_list_type(const pair_list *list, int degree, size_t batch);

/* The batch with its pairs, which are valid until the next call. Dropping repeats is the dearest
 * step, so in a batch that is not kept it is left to the caller, who will reject most pairs first.
 */
pair_batch pair_list_get(pair_list *list, int degree, size_t batch);
bool pair_is_least(const cycle_type *type, permutation b);

/* The symmetries of a listed pair. Sets leader[v] to a bit for each point that some symmetry which
 * fixes the earlier orbits takes to v, and that starts a reading. A numbering of the points is the
 * least of its images under the symmetries exactly when each point comes after its leaders. */
void pair_find_leaders(uint16_t leader[PERMUTATION_LANES], const cycle_type *type, permutation b);

#endif

/* Listing the solutions of a level's equations in a symmetric group. Where the equations force no
 * entry, one is chosen in every way. A batch is the solutions below one node of that search. */
#ifndef CORE_SEARCH_IMAGES_SYMMETRIC_SOLVER_H
#define CORE_SEARCH_IMAGES_SYMMETRIC_SOLVER_H

#include "core/search/images/symmetric/equations.h"

/* A batch's node has at most so many entries open. Up to that degree there is one batch. */
enum { SOLVER_OPEN_ENTRIES = 7 };

/* A partial solution, and how it goes on. */
typedef struct {
    invertible x;
    int entry;
    uint32_t untried; /* its images */
} partial;

/* The caller sets the first two, and clears `solutions`. */
typedef struct {
    equations *equations;
    int level;

    partial path[PERMUTATION_LANES];
    int depth;        /* of the batch's node */
    buffer solutions; /* of `invertible` */
} solver;

/* After equations_open. False if there is surely no solution. */
bool solver_start(solver *s);

/* Goes to the first batch, or else the next. False if there is none. */
bool solver_seek(solver *s, bool first);

/* Lists the batch's solutions, or the even ones. It gives up, and returns false, once the
 * equations' work is over `patience`. */
bool solver_list(solver *s, bool only_even, uint64_t patience);

#endif

/* Systems of blocks: partitions of the points that a transitive group keeps. */
#ifndef CORE_FINITE_ORDER_BLOCKS_H
#define CORE_FINITE_ORDER_BLOCKS_H

#include "core/finite/order/elements.h"

/* Blocks are numbered by their least points, so point 0 is the first of block 0. */
typedef struct {
    size_t count, size; /* of the blocks, and of each; both 0 if there is no system */
    point *block;       /* of each point */
    point *place;       /* of each point within its block */
    point *members;     /* by block and then by place */
} block_system;

/* Looks for systems other than the two trivial ones, and keeps those with the smallest and the
 * largest blocks. It may miss some. False when memory runs out; both are still to be cleared. */
bool blocks_find(block_system *finest, block_system *coarsest, const permutation_group *g,
                 element_source *source);

/* Sets `top` to the permutation of the blocks that g makes. */
void blocks_permute(point *top, const block_system *b, const point *g);

void blocks_clear(block_system *b);

#endif

/* Which edges of a finite group's Cayley graph follow from some relators (Cannon, "Construction of
 * defining relators for finite groups", 1973).
 *
 * The edges of the tree of least words are *coloured* from the start. When a relator's loop, at any
 * vertex, has just one edge left, that is coloured too. Each other edge closes a loop with the
 * tree, and these loops generate the kernel; that of a coloured edge follows from the relators. So
 * once all are coloured, the relators present the group. */
#ifndef CORE_GROUP_QUOTIENT_COLOURING_H
#define CORE_GROUP_QUOTIENT_COLOURING_H

#include "core/group/invariants/action.h"
#include "core/word/words.h"

typedef struct {
    coset_action regular;
    int64_t left; /* edges that are not coloured */
    int64_t laid; /* distinct loops of the relators so far, or more */

    int32_t *arcs; /* laid out as the action; see colouring.c */
    int32_t *depth, *parent;
    letter *arrival;
    buffer relators, words, loops;
    int32_t woken;

    /* No edge closes a loop shorter than `length`, nor as long from before the vertex `next`. */
    int32_t length, first, next;
} colouring;

/* The action is canonically numbered. False when memory runs out; clearing is then still allowed.
 * O(size). */
bool colouring_init(colouring *c, const coset_action *regular);
void colouring_clear(colouring *c);

/* Takes one more relator, which is cyclically reduced and holds in the group, and colours what
 * follows. It is laid at the first vertices, until `first` times the order letters have been
 * traced; and later as needed, up to `most` times, which bounds the time. Each of these two gives
 * false when memory runs out. */
bool colouring_add(colouring *c, const letter *word, size_t length, int first, int most);

/* Lays the relators further, until all edges are coloured or they lie well beyond the next loop. */
bool colouring_settle(colouring *c);

/* Writes the shortest loop that an edge not yet coloured closes with the tree, cyclically reduced,
 * and returns its length, which is at most the order. Some edge is left. */
size_t colouring_next_loop(colouring *c, letter *word);

/* The same for any edge v.x. The length is 0 if it is in the tree. */
size_t colouring_loop(const colouring *c, letter *word, int32_t v, letter x);

#endif

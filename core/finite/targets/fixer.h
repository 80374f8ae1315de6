/* A fixer is the group of a target's automorphisms that fix the images chosen so far.
 *
 * A tuple is the least of its orbit just when each image is the least of its own orbit under the
 * automorphisms that fix those before it. So a search starts from fixer_all, takes each image
 * among the leaders, or tests the few that pass its relators, and goes on with fixer_fix. Once
 * `order` is 1, every element is a leader. */
#ifndef CORE_FINITE_TARGETS_FIXER_H
#define CORE_FINITE_TARGETS_FIXER_H

#include "core/finite/targets/target.h"

/* {0} is ready to be set, and one that was set may be set again. */
typedef struct {
    uint64_t order;
    buffer generators; /* of `factor` */
} fixer;

/* Working memory for one thread and any targets. {0} is ready for use. */
typedef struct {
    buffer edges, orbit;
} fixer_memory;

/* Each function that returns a bool returns false when memory runs out. */

bool fixer_all(fixer *s, const target *t);

/* Sets `fixing`, which is not s, to those of s that fix e. O(e's orbit), and a stabilizer chain
 * unless the answer is all or nothing. */
bool fixer_fix(fixer *fixing, const fixer *s, const target *t, element e, fixer_memory *m);

/* Sets whether e is the least of its orbit. At most O(that orbit), and far less if it is not. */
bool fixer_is_leader(bool *is_leader, const fixer *s, const target *t, element e, fixer_memory *m);

/* Appends the least `element` of each orbit, in increasing order. O(the target's order). */
bool fixer_leaders(buffer *leaders, const fixer *s, const target *t, fixer_memory *m);

/* The same for the orbits that make up an increasing list. O(count). */
bool fixer_leaders_among(buffer *leaders, const fixer *s, const target *t, const element *elements,
                         size_t count, fixer_memory *m);

void fixer_clear(fixer *s);
void fixer_memory_clear(fixer_memory *m);

#endif

/* Looking for cycles in the product of a graph with itself, a strand at a time.
 *
 * The search stops only at pairs with an end of a strand on one side or the other. It compares the
 * text between two stops by a hash, which can only add paths; so "no cycle" is certain, and a cycle
 * is confirmed by searching again with the text itself. */
#ifndef CORE_SUBGROUP_QUESTIONS_SQUARE_H
#define CORE_SUBGROUP_QUESTIONS_SQUARE_H

#include "core/base/buffer.h"
#include "core/subgroup/graph/strands.h"
#include "core/subgroup/questions/pairs.h"

typedef struct {
    const stallings_subgroup *h;
    strands strands;
    uint64_t *prefix, *power; /* the hash of each prefix of the text, and its multiplier */
    uint32_t *period;         /* of each strand, at its stop; 0 until it is needed */
    pair_set met;             /* large components that are trees, then the one at hand */
    buffer back;              /* for each pair of that one, the letter towards its first */
    bool failed;              /* memory ran out */
} square;

/* For a subgroup that is not trivial. False when memory runs out; clearing is then still allowed.
 * O(E). */
bool square_init(square *s, const stallings_subgroup *h);
void square_clear(square *s);

/* Takes the strand that starts at `place`, from a vertex p, and another vertex q. True means that
 * the component of (p, q) has a cycle; false, that no cycle leaves (p, q) along that strand. Linear
 * in the stops made, and no large component is searched twice. */
bool square_has_cycle(square *s, uint32_t place, vertex q);

#endif

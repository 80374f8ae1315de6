/* A better presentation of the same group, for a search to start from, and the way back to the
 * user's generators. The outcome depends on the arguments alone. Positions depend on it, so a
 * change to these moves is a change to every method that starts from them. */
#ifndef CORE_GROUP_REWRITING_SIMPLIFY_H
#define CORE_GROUP_REWRITING_SIMPLIFY_H

#include "core/group/rewriting/substitute.h"

/* {0} may be cleared. */
typedef struct {
    stallings_words *relators;  /* cyclically reduced, and none empty; of ambient rank 1 or more */
    stallings_words *images;    /* each old generator, in the new ones */
    stallings_words *originals; /* each new generator, in the old ones */
} simplified;

/* Each function that returns a bool gives false when memory runs out. `s` is to be cleared even so.
 */

/* Changes nothing but to reduce the relators. */
bool simplify_nothing(simplified *s, const stallings_words *relators);

/* Drops generators and shortens relators (tietze.h), so the new generators are some of the old. It
 * changes nothing unless a generator or a quarter of the letters go. Close to linear, and some
 * microseconds for a small presentation. */
bool simplify(simplified *s, const stallings_words *relators);

/* What a search from some relators would cost, in steps of some ten nanoseconds. */
typedef struct {
    double (*cost)(const void *context, const stallings_words *relators);
    const void *context;
    double known; /* the cost of some other way, which bounds what is worth spending */
} search_cost;

/* Goes on with changes of generators (explore.h), towards fewer of them and a cheaper search, for a
 * small share of what that would cost. With NULL it seeks fewer letters, for some milliseconds. */
bool simplify_further(simplified *s, const search_cost *goal);

/* Follows `s` by a change to its new generators, which is used up. */
bool simplify_follow(simplified *s, simplified *step);

void simplify_clear(simplified *s);

#endif

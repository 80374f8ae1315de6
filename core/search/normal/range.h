/* Which indices a result can have, so that the search leaves out the subtrees that hold none.
 *
 * If a word must have order m in a result's quotient, and has order k in G/M, then m / k divides
 * the index of any result in M. The least common multiple of these is M's *shortfall*. */
#ifndef CORE_SEARCH_NORMAL_RANGE_H
#define CORE_SEARCH_NORMAL_RANGE_H

#include "core/search/normal/quotient/quotient.h"
#include "core/search/problem/problem.h"

typedef struct {
    int least, most;
    int64_t divisor;        /* of every result's index */
    int group_order;        /* or 0 if it is not known to be finite */
    stallings_words *words; /* in the search's generators */
    int *orders;            /* that they must have */
} index_range;

/* `images` has the problem's generators in the search's. A plain range knows only the bounds. False
 * when memory runs out; clearing is then still allowed. */
bool index_range_init(index_range *r, const index_problem *p, const stallings_words *images,
                      bool is_plain);
void index_range_clear(index_range *r);

/* At most `most` + 1. O(order) for each letter of the words. */
int index_range_shortfall(const index_range *r, const quotient *q);

/* What is surely left of a shortfall after a step whose kernel has an exponent that divides this.
 */
int shortfall_after(int shortfall, int exponent);

/* For a subgroup whose shortfall is a multiple of that given: whether it can be a result, and the
 * greatest index that it or a result below it can have, or 0. */
bool index_range_holds(const index_range *r, int index, int shortfall);
int index_range_greatest(const index_range *r, int index, int shortfall);

#endif

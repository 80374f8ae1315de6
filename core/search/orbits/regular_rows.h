/* The table of a kernel, which is that of the quotient's regular action, made from a small faithful
 * action only as far as it is read. Two kernels' tables differ at the first relation that holds in
 * one and not in the other, which nearly always comes early. */
#ifndef CORE_SEARCH_ORBITS_REGULAR_ROWS_H
#define CORE_SEARCH_ORBITS_REGULAR_ROWS_H

#include "core/base/key_set.h"
#include "core/group/invariants/action.h"

/* {0} may be started, and started again. */
typedef struct {
    coset_action small; /* borrowed */
    key_set elements;   /* as permutations, by their numbers in the table */
    buffer to;          /* the entries so far */
    buffer product;
} regular_rows;

void regular_rows_start(regular_rows *r, const coset_action *small);
void regular_rows_clear(regular_rows *r);

/* Makes the table up to entry i, which it has, and returns that; or -1 when memory runs out.
 * O(degree) for each new entry. */
int32_t regular_rows_entry(regular_rows *r, size_t i);

/* Sets *sign as a's table is less than, the same as or greater than b's. Both groups have that
 * order, and the actions one degree. */
stallings_status regular_rows_compare(int *sign, regular_rows *a, regular_rows *b, int64_t order,
                                      stallings_error *error);

#endif

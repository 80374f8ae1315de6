/* Checking a result's values: against those computed again or, where only totals are kept, for what
 * any subgroup of its index must satisfy. */
#ifndef CLIENT_VERIFY_VALUES_H
#define CLIENT_VERIFY_VALUES_H

#include "client/verify/sweep.h"

static inline bool index_is_in_range(const known_group *g, int64_t index)
{
    return index >= g->problem.min_index &&
           index <= (g->problem.max_index ? g->problem.max_index : INT32_MAX);
}

/* The job's target of that name and order, or NULL. */
const target_name *target_named(const known_group *g, span name, int64_t order,
                                stallings_error *why);

/* Each takes a row in the columns of covers_query, and returns whether it is sound. The first holds
 * it to what group_keeps gave last, and speaks of it as a row of `table_name`. */
bool values_agree(examiner *e, const sql_value *row_values, const char *table_name);
bool values_are_possible(examiner *e, const sql_value *row_values);

#endif

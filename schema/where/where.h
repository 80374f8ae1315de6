/* The SQL of `--where`, which workers run on each result. It is the user's text on other people's
 * machines: it reads no table, calls only deterministic functions, and has bounded time and memory
 * apart from the invariants that it names. */
#ifndef SCHEMA_WHERE_WHERE_H
#define SCHEMA_WHERE_WHERE_H

#include "core/census/census.h"

/* The filter for the spec's `condition`, or NULL with the reason. It borrows the spec's watch. */
result_filter *where_open(const census_spec *spec, stallings_error *error);

/* Whether it names only what the subgroup has as a group by itself: its homology. */
bool where_is_intrinsic(const result_filter *filter);

/* NULL is allowed. */
void where_close(result_filter *filter);

#endif

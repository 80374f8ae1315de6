/* Which groups of a file are still tied: a partition of their lines, which each round of
 * `distinguish` refines by the homology of the covers of one degree. */
#ifndef CLIENT_JOBS_TIES_H
#define CLIENT_JOBS_TIES_H

#include "schema/database/sql.h"

typedef struct {
    int64_t line;
    int64_t first_line; /* of the groups that it is tied with, itself included */
    span name;          /* empty if it has none */
    span covers;        /* their homology with counts, while a round is compared */
} tied_group;

/* Only the groups that are tied with another, in the order of their lines. */
typedef struct {
    tied_group *groups;
    size_t count, sets;
} ties;

/* Parts the groups whose rows of `cover_counts` in this job differ, and drops those left alone. The
 * rows are compared whole, not by a hash. O(n log n). A failure is the database's. */
void ties_refine(ties *t, database *db, int64_t job_id);

/* Puts the groups of each set together, the sets in the order of their first lines. */
void ties_order_by_set(ties *t);

#endif

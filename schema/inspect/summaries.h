/* What a report asks of a database. */
#ifndef SCHEMA_INSPECT_SUMMARIES_H
#define SCHEMA_INSPECT_SUMMARIES_H

#include "schema/job/job.h"

/* When the job started and ended, in columns named for that. */
sqlite3_stmt *summary_times(database *db, int64_t id);

enum { BAR_LABEL, BAR_COUNT, BAR_LABELS, BAR_GREATEST };

/* The `most` commonest values of one of core/census/columns.h, or the groups with the most results:
 * each one's label and count, how many labels there are in all, and the greatest count. Numbers
 * stand in their order. */
sqlite3_stmt *summary_by_column(database *db, int64_t id, int column, int most);
sqlite3_stmt *summary_by_group(database *db, int64_t id, int most);

/* The columns of groups_list_left for some of those groups: the failed ones first, then the paused,
 * and then by the time that they have had. */
sqlite3_stmt *summary_groups_left(database *db, int64_t id, int most);

enum {
    TARGET_NAME,
    TARGET_ORDER,
    TARGET_KERNELS,
    TARGET_GROUPS,
    TARGET_POSITIVE_KERNELS,
    TARGET_POSITIVE_GROUPS
};

/* Each target that a done group maps onto, by order: how many kernels and groups it has, and how
 * many of them with a positive Betti number. */
sqlite3_stmt *summary_targets(database *db, const job *j);

/* The canonical form and ambient rank of a few small subgroups, of different sizes. */
sqlite3_stmt *summary_graphs(database *db, const job *j, int most_edges);

#endif

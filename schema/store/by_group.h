/* What one group of a job has, for the commands that go in rounds. */
#ifndef SCHEMA_STORE_BY_GROUP_H
#define SCHEMA_STORE_BY_GROUP_H

#include "schema/database/sql.h"

/* Appends its totals, so that two groups have the same bytes just when they have the same. */
void group_put_totals(buffer *out, database *db, int64_t id, int64_t line);

enum { RESULT_INDEX, RESULT_ACTION, RESULT_TARGET };

/* Those columns of its stored subgroups, or with `are_kernels` of its kernels, in an order that
 * does not depend on how the job was run: least index first. The action is `graph`, `images` or
 * `relators`. */
sqlite3_stmt *group_list_results(database *db, int64_t id, int64_t line, bool are_kernels);

enum { LISTED_LINE, LISTED_AMBIENT_RANK, LISTED_RELATORS, LISTED_IS_DONE };

/* Those columns of each of the job's groups, in order of line. */
sqlite3_stmt *group_list_all(database *db, int64_t id);

/* Whether it is done, and so those are answers. */
bool group_is_done(database *db, int64_t id, int64_t line);

#endif

/* The results of a job by group and values: one by one in `covers` or `quotients`, and in total in
 * `cover_counts`. Their SQL is made from the table of columns. */
#ifndef SCHEMA_STORE_COVERS_H
#define SCHEMA_STORE_COVERS_H

#include "core/census/columns.h"
#include "core/census/cover_tally.h"
#include "schema/store/stored.h"

/* Within a transaction. `set` is the values that the cell has. Adding a cover again changes
 * nothing; a count is added to the one there. */
void covers_add(database *db, int64_t id, column_set set, int64_t subgroup_id, cover_cell cell);
void cover_counts_add(database *db, int64_t id, column_set set, cover_cell cell);

/* Stores rows, numbered on from the job's `found`, which grows by as many. */
void quotients_add(database *db, int64_t id, column_set set, span rows);

/* The columns of covers_query, after those of `subgroups`. */
enum {
    COVER_NAME = STORED_COLUMNS,
    COVER_AMBIENT_RANK,
    COVER_RELATORS,
    COVER_IS_MEMBER,
    COVER_SUBGROUP_ID,
    COVER_CELL, /* the columns of cover_counts_query start here */
    COVER_LINE = COVER_CELL + 1,
    COVER_INDEX,
    COVER_BETTI,
    COVER_LOG10,      /* monodromy_log10 */
    COVER_INVARIANTS, /* the first of core/census/columns.h; each is NULL unless the job has it */
    COVER_COLUMNS = COVER_INVARIANTS + COLUMN_COUNT
};

/* Each of the job's covers, in order of line, with its subgroup and its group. */
sqlite3_stmt *covers_query(database *db, int64_t id);

/* The same for its quotients, each with its number for both ids, its relators at STORED_CANONICAL
 * and its images at STORED_GRAPH. The other columns of `subgroups` are NULL. */
sqlite3_stmt *quotients_query(database *db, int64_t id);

/* Each of its totals, in order of line. */
sqlite3_stmt *cover_counts_query(database *db, int64_t id);

/* The same summed over the groups, in order of index and values, with 0 for the line. */
sqlite3_stmt *cover_sums_query(database *db, int64_t id);

/* For each target that is a quotient, in order: its order, its name, the kernels onto it, and how
 * many groups have any. */
sqlite3_stmt *cover_sums_by_target(database *db, int64_t id);

/* The cell in the columns from `first` on: 0, or COVER_CELL in covers_query. Its values are those
 * that are not NULL, and lie in `text`. */
cover_cell cover_cell_at(buffer *text, sqlite3_stmt *query, int first);

/* A hash of the rows of any of those queries, which adds up as their counts do. */
uint64_t covers_signature(database *db, sqlite3_stmt *query, int first);

#endif

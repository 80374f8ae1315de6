/* Reading back the subgroups that a database holds. */
#ifndef SCHEMA_STORE_STORED_H
#define SCHEMA_STORE_STORED_H

#include "core/census/row.h"
#include "core/census/tally.h"
#include "schema/database/sql.h"

/* The columns of `subgroups AS s`, and their places in a query that starts with them. */
#define STORED_COLUMN_LIST                                                                         \
    "s.id, s.ambient_rank, s.rank, s.finite_index, s.vertices, s.edges, s.is_normal,"              \
    " s.conjugates, s.canonical, s.graph"
enum {
    STORED_ID,
    STORED_AMBIENT_RANK,
    STORED_RANK,
    STORED_INDEX,
    STORED_VERTICES,
    STORED_EDGES,
    STORED_IS_NORMAL,
    STORED_CONJUGATES,
    STORED_CANONICAL,
    STORED_GRAPH,
    STORED_COLUMNS
};
extern const char *const stored_column_names[STORED_COLUMNS];

/* The subgroups `s` of the job given as the next parameter, in order of id. Unlike a join with
 * job_subgroups, it reads each row once. */
#define STORED_MEMBERS                                                                             \
    " FROM internal_members AS m CROSS JOIN subgroups AS s"                                        \
    " ON s.id BETWEEN m.block * 64 AND m.block * 64 + 63"                                          \
    " WHERE m.job_id = ? AND (m.bits >> (s.id & 63)) & 1"

/* Whether the subgroup `s` belongs to the job given as the first parameter. */
#define STORED_IS_MEMBER                                                                           \
    "(SELECT (bits >> (s.id & 63)) & 1 FROM internal_members WHERE job_id = ?1 AND block = s.id "  \
    ">> 6)"

/* The ids of the jobs after one, in order. */
sqlite3_stmt *stored_jobs(database *db, int64_t after);

/* Each of a job's inputs: the columns of its subgroup, and then these. */
enum { STORED_LINE = STORED_COLUMNS, STORED_GENERATORS };
sqlite3_stmt *stored_inputs(database *db, int64_t job_id);

/* All the columns of the job's subgroups. */
sqlite3_stmt *stored_members(database *db, int64_t job_id);

/* The same of the subgroups that belong to no job. */
sqlite3_stmt *stored_orphans(database *db);

/* How many subgroups the job is said to have, and the ids of those whose rows are gone. */
int64_t stored_member_count(database *db, int64_t job_id);
sqlite3_stmt *stored_missing_members(database *db, int64_t job_id);

/* The query's current row, valid until its next step. */
row stored_row(sqlite3_stmt *query);

/* Whether the text has only the characters of a canonical form, or of a graph. Such a text needs no
 * escaping in any format, and has no powers to expand. O(size). */
bool stored_spells_words(span text);
bool stored_spells_graph(span text);

/* The words of a stored canonical form. O(size). */
stallings_status stored_words(stallings_words **words, span canonical, int64_t ambient_rank,
                              stallings_error *error);

/* The subgroup that they generate. */
stallings_status stored_refold(stallings_subgroup **h, span canonical, int64_t ambient_rank,
                               stallings_error *error);

#endif

/* A job's totals by rank and index. */
#ifndef SCHEMA_STORE_TOTALS_H
#define SCHEMA_STORE_TOTALS_H

#include "core/census/tally.h"
#include "schema/database/sql.h"

void totals_add(database *db, int64_t id, tally_cell cell);

/* A query whose columns are the fields of a tally_cell, and its current row. */
sqlite3_stmt *totals_query(database *db, int64_t id);
tally_cell totals_cell(sqlite3_stmt *query);

/* The cell of this rank and index; its count is 0 if there is none. */
tally_cell totals_find(database *db, int64_t id, uint32_t rank, uint32_t index);

/* Each index or each rank, in order, with its count and weight. An infinite index is NULL, and
 * last. */
sqlite3_stmt *totals_by(database *db, int64_t id, bool by_rank);

/* A hash that adds up as the totals do. */
uint64_t totals_signature(database *db, int64_t id);

#endif

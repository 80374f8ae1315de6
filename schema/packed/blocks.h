/* Keeping the blocks of packed jobs. Those of one group and index lie in layers, in each of which
 * no two overlap, so a look-up reads one block to a layer. Sims' search makes only layer 0. */
#ifndef SCHEMA_PACKED_BLOCKS_H
#define SCHEMA_PACKED_BLOCKS_H

#include "core/packed/block.h"
#include "schema/database/sql.h"

/* The start of a query whose rows blocks_at reads. */
#define BLOCKS_SELECT                                                                              \
    "SELECT line, finite_index, count, first, last, data, layer, number FROM internal_blocks"      \
    " LEFT JOIN internal_block_data ON id = data_id "
enum { BLOCKS_LAYER = 6, BLOCKS_NUMBER };

/* Valid until the query's next step. */
packed_block blocks_at(sqlite3_stmt *query);

/* All the job's, by line, index, layer and first table. */
sqlite3_stmt *blocks_list(database *db, int64_t job_id);

/* The same without their data. */
sqlite3_stmt *blocks_list_places(database *db, int64_t job_id);

/* Within a transaction, stores checked blocks that lie end to end, numbers their tables after
 * those that the job has, and adds to its `found` and `added`. */
void blocks_store(database *db, int64_t job_id, span blocks);

/* Just the rows of one block. */
void blocks_insert(database *db, int64_t job_id, const packed_block *b, int64_t layer,
                   int64_t number);

/* How many tables the job's blocks are said to hold. */
int64_t blocks_total(database *db, int64_t job_id);

#endif

/* Giving a packed job its final numbers: by line, then index, then table. */
#ifndef SCHEMA_PACKED_FINAL_ORDER_H
#define SCHEMA_PACKED_FINAL_ORDER_H

#include "schema/database/sql.h"

/* Within a transaction, merges the job's layers into layer 0 and numbers its blocks. Only blocks
 * that overlap are written again. False, with nothing changed, if one is damaged or a table comes
 * twice. Constant memory; O(blocks), and O(log layers) for each table of an overlap. */
bool blocks_number(database *db, int64_t job_id, stallings_error *error);

/* Whether no table is in two layers, of the first 256 or of any later 256. It writes nothing. */
bool blocks_check_layers(database *db, int64_t job_id, stallings_error *error);

#endif

#include "schema/packed/blocks.h"

enum { BLOCKS_CACHED = 256 };

packed_block blocks_at(sqlite3_stmt *query)
{
    return (packed_block){sqlite3_column_int64(query, 0), sqlite3_column_int64(query, 1),
                          sqlite3_column_int64(query, 2), sql_column_span(query, 3),
                          sql_column_span(query, 4),      sql_column_span(query, 5)};
}

sqlite3_stmt *blocks_list(database *db, int64_t job_id)
{
    return sql_query(db, BLOCKS_SELECT "WHERE job_id = ? ORDER BY line, finite_index, layer, first",
                     SQL_INT(job_id));
}

sqlite3_stmt *blocks_list_places(database *db, int64_t job_id)
{
    return sql_query(
        db,
        "SELECT line, finite_index, count, first, last, NULL, layer, number FROM internal_blocks"
        " WHERE job_id = ? ORDER BY line, finite_index, layer, first",
        SQL_INT(job_id));
}

void blocks_insert(database *db, int64_t job_id, const packed_block *b, int64_t layer,
                   int64_t number)
{
    sql_run(db, "INSERT INTO internal_block_data (data) VALUES (?)", SQL_BLOB(b->data));
    int64_t data_id = sqlite3_last_insert_rowid(db->handle);
    /* No block is read again soon, and they would fill the whole of the writer's large cache. */
    if (data_id % BLOCKS_CACHED == 0)
        sqlite3_db_release_memory(db->handle);
    sql_run(db, "INSERT INTO internal_blocks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", SQL_INT(job_id),
            SQL_INT(b->line), SQL_INT(b->degree), SQL_INT(layer), SQL_BLOB(b->first),
            SQL_BLOB(b->last), SQL_INT(b->count), SQL_INT(number), SQL_INT(data_id));
}

static bool overlaps(database *db, int64_t job_id, const packed_block *b, int64_t layer)
{
    return sql_integer(
        db,
        "SELECT max(first, last) >= ? FROM internal_blocks WHERE job_id = ? AND line = ?"
        " AND finite_index = ? AND layer = ? AND first <= ? ORDER BY first DESC LIMIT 1",
        SQL_BLOB(b->first), SQL_INT(job_id), SQL_INT(b->line), SQL_INT(b->degree), SQL_INT(layer),
        SQL_BLOB(block_last_key(b)));
}

/* The blocks of one unit or shard come in order, so they need one new layer at most. */
static int64_t choose_layer(database *db, int64_t job_id, const packed_block *b)
{
    if (!overlaps(db, job_id, b, 0))
        return 0;
    int64_t top = sql_integer(
        db,
        "SELECT max(layer) FROM internal_blocks WHERE job_id = ? AND line = ? AND finite_index = ?",
        SQL_INT(job_id), SQL_INT(b->line), SQL_INT(b->degree));
    return top + overlaps(db, job_id, b, top);
}

void blocks_store(database *db, int64_t job_id, span blocks)
{
    int64_t before = sql_integer(db,
                                 "SELECT number + count - 1 FROM internal_blocks WHERE job_id = ? "
                                 "ORDER BY number DESC LIMIT 1",
                                 SQL_INT(job_id));
    int64_t count = 0;
    for (reader in = {blocks}; in.rest.size && !db->failed;) {
        packed_block b = block_get(&in);
        blocks_insert(db, job_id, &b, choose_layer(db, job_id, &b), before + count + 1);
        count += b.count;
    }
    sql_run(db, "UPDATE jobs SET found = found + ?1, added = added + ?1 WHERE id = ?2",
            SQL_INT(count), SQL_INT(job_id));
}

int64_t blocks_total(database *db, int64_t job_id)
{
    return sql_integer(db, "SELECT sum(count) FROM internal_blocks WHERE job_id = ?",
                       SQL_INT(job_id));
}

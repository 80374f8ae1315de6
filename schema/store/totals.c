#include "schema/store/totals.h"

void totals_add(database *db, int64_t id, tally_cell cell)
{
    sql_run(db,
            "INSERT INTO internal_counts VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT (job_id, rank, finite_index) "
            "DO UPDATE SET count = count + excluded.count, weight = weight + excluded.weight",
            SQL_INT(id), SQL_INT(cell.rank), SQL_INT(cell.index), SQL_INT(cell.count),
            SQL_INT(cell.weight));
}

#define CELLS "SELECT rank, finite_index, count, weight FROM internal_counts WHERE job_id = ?"

sqlite3_stmt *totals_query(database *db, int64_t id)
{
    return sql_query(db, CELLS, SQL_INT(id));
}

tally_cell totals_cell(sqlite3_stmt *query)
{
    return (tally_cell){(uint32_t)sqlite3_column_int64(query, 0),
                        (uint32_t)sqlite3_column_int64(query, 1), sqlite3_column_int64(query, 2),
                        sqlite3_column_int64(query, 3)};
}

tally_cell totals_find(database *db, int64_t id, uint32_t rank, uint32_t index)
{
    sqlite3_stmt *query = sql_query(db, CELLS " AND rank = ? AND finite_index = ?", SQL_INT(id),
                                    SQL_INT(rank), SQL_INT(index));
    tally_cell cell = sql_next(db, query) ? totals_cell(query) : (tally_cell){0};
    sqlite3_reset(query);
    return cell;
}

sqlite3_stmt *totals_by(database *db, int64_t id, bool by_rank)
{
    return sql_query(
        db,
        "SELECT CAST(iif(?, rank, nullif(finite_index, 0)) AS INTEGER) AS value, sum(count), "
        "sum(weight) "
        "FROM internal_counts WHERE job_id = ? GROUP BY value ORDER BY value NULLS LAST",
        SQL_INT(by_rank), SQL_INT(id));
}

uint64_t totals_signature(database *db, int64_t id)
{
    uint64_t sum = 0;
    for (sqlite3_stmt *cells = totals_query(db, id); sql_next(db, cells);) {
        tally_cell cell = totals_cell(cells);
        uint64_t key = rng_mix(rng_mix(0, cell.rank), cell.index);
        sum += (uint64_t)cell.count * rng_mix(key, 1) + (uint64_t)cell.weight * rng_mix(key, 2);
    }
    return sum;
}

#include "schema/store/by_group.h"

void group_put_totals(buffer *out, database *db, int64_t id, int64_t line)
{
    sqlite3_stmt *rows =
        sql_query(db,
                  "SELECT finite_index, combination, count FROM internal_cover_counts"
                  " WHERE job_id = ? AND line = ? ORDER BY 1, 2",
                  SQL_INT(id), SQL_INT(line));
    while (sql_next(db, rows))
        for (int column = 0; column < 3; column++)
            put_span(out, sql_column_span(rows, column));
}

sqlite3_stmt *group_list_results(database *db, int64_t id, int64_t line, bool are_kernels)
{
    return sql_query(
        db,
        are_kernels
            ? "SELECT finite_index, coalesce(images, relators), quotient FROM quotients WHERE "
              "job_id = ? AND line = ? ORDER BY 1, 3, 2"
            : "SELECT c.finite_index, graph, NULL FROM covers AS c CROSS JOIN "
              "subgroups ON id = subgroup_id"
              " WHERE job_id = ? AND line = ? ORDER BY 1, 2",
        SQL_INT(id), SQL_INT(line));
}

bool group_is_done(database *db, int64_t id, int64_t line)
{
    return sql_integer(db,
                       "SELECT state = 'done' FROM internal_groups WHERE job_id = ? AND line = ?",
                       SQL_INT(id), SQL_INT(line));
}

sqlite3_stmt *group_list_all(database *db, int64_t id)
{
    return sql_query(db,
                     "SELECT line, ambient_rank, relators, state IS 'done' FROM job_groups LEFT "
                     "JOIN internal_groups"
                     " USING (job_id, line) WHERE job_id = ? ORDER BY line",
                     SQL_INT(id));
}

#include "schema/inspect/results.h"

#include "schema/extension/extension.h"

#include <stdio.h>

void results_enable_packed(void)
{
    /* If this fails, so does the query. */
    (void)extension_enable();
}

static sqlite3_stmt *packed_query(database *db, const job *j)
{
    static char sql[2048]; /* statements are cached by their address */
    int size = snprintf(
        sql, sizeof sql,
        "SELECT number, ambient_rank, rank, finite_index, finite_index, ambient_rank * "
        "finite_index, is_normal,"
        " conjugates, canonical, graph, iif(?2, (SELECT name FROM job_groups AS g WHERE job_id = ?1"
        " AND g.line = s.line), NULL), NULL, NULL, 1, number, 1, line, finite_index, NULL, NULL");
    for (int i = 0; i < COLUMN_COUNT; i++)
        size += snprintf(sql + size, sizeof sql - (size_t)size, ", iif(?3 >> %d & 1, %s, NULL)", i,
                         i < INVARIANT_COUNT ? column_name(i) : "NULL");
    /* With a constraint on the line, an unfinished job too comes in order of line. */
    snprintf(sql + size, sizeof sql - (size_t)size,
             " FROM stallings_subgroups(?1) AS s WHERE line <= ?4");
    return sql_query(db, sql, SQL_INT(j->id), SQL_INT(j->spec.has_groups),
                     SQL_INT(results_columns(j)), SQL_INT(CENSUS_MAX_LINE));
}

sqlite3_stmt *results_query(database *db, const job *j)
{
    if (j->spec.packed)
        return packed_query(db, j);
    if (j->spec.kind == CENSUS_QUOTIENTS)
        return quotients_query(db, j->id);
    return census_has_covers(&j->spec) ? covers_query(db, j->id) : stored_members(db, j->id);
}

column_set results_columns(const job *j)
{
    return j->spec.packed ? spec_invariants(&j->spec) : census_columns(&j->spec);
}

int64_t results_of_done_groups(database *db, int64_t id)
{
    return sql_integer(
        db,
        "SELECT sum(count) FROM internal_groups JOIN cover_counts USING (job_id, line)"
        " WHERE job_id = ? AND state = 'done'",
        SQL_INT(id));
}

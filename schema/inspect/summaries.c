#include "schema/inspect/summaries.h"

#include "schema/store/stored.h"

#include <stdio.h>

enum { PICTURES = 6, LARGE_PICTURES = 2, SMALL_EDGES = 20, ROWS_SCANNED = 300000 };

sqlite3_stmt *summary_times(database *db, int64_t id)
{
    return sql_query(db,
                     "SELECT datetime(started_at) || ' UTC' AS Started,"
                     " datetime(finished_at) || ' UTC' AS Ended FROM jobs WHERE id = ?",
                     SQL_INT(id));
}

sqlite3_stmt *summary_by_column(database *db, int64_t id, int column, int most)
{
    static char sql[COLUMN_COUNT][512]; /* statements are cached by their address */
    snprintf(sql[column], sizeof *sql,
             "SELECT * FROM (SELECT %s AS label, sum(count) AS n, count(*) OVER (),"
             " max(sum(count)) OVER () FROM cover_counts WHERE job_id = ?"
             " GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ?) ORDER BY %s",
             column_name(column),
             column_type(column) == INVARIANT_IS_INTEGER ? "label" : "n DESC, label");
    return sql_query(db, sql[column], SQL_INT(id), SQL_INT(most));
}

sqlite3_stmt *summary_by_group(database *db, int64_t id, int most)
{
    return sql_query(db,
                     "SELECT coalesce((SELECT name FROM job_groups AS g WHERE g.job_id = ?1"
                     " AND g.line = c.line), 'line ' || line),"
                     " sum(count), count(*) OVER (), max(sum(count)) OVER () FROM cover_counts AS c"
                     " WHERE job_id = ?1 GROUP BY line ORDER BY 2 DESC, line LIMIT ?2",
                     SQL_INT(id), SQL_INT(most));
}

sqlite3_stmt *summary_groups_left(database *db, int64_t id, int most)
{
    return sql_query(db,
                     "SELECT line, name, state, seconds, error FROM group_states WHERE job_id = ?"
                     " AND state <> 'done' ORDER BY state, seconds DESC, line LIMIT ?",
                     SQL_INT(id), SQL_INT(most));
}

sqlite3_stmt *summary_targets(database *db, const job *j)
{
    return sql_query(db,
                     "SELECT quotient, finite_index, sum(count), count(DISTINCT line),"
                     " sum(iif(betti > 0, count, 0)), count(DISTINCT iif(betti > 0, line, NULL))"
                     " FROM cover_counts WHERE job_id = ?1 AND (?2 OR line IN"
                     " (SELECT line FROM internal_groups WHERE job_id = ?1 AND state = 'done'))"
                     " GROUP BY finite_index, quotient ORDER BY finite_index, quotient",
                     SQL_INT(j->id), SQL_INT(j->state == JOB_DONE));
}

/* Each size offers its least and its greatest canonical form. */
#define GRAPHS_AMONG(rows)                                                                         \
    "WITH sizes AS (SELECT ambient_rank, edges, vertices, min(canonical) AS least,"                \
    "  max(canonical) AS greatest FROM (" rows " LIMIT ?2)"                                        \
    "  WHERE edges <= ?3 GROUP BY edges, vertices, ambient_rank),"                                 \
    " choices AS (SELECT DISTINCT ambient_rank, edges, vertices, iif(is_least, least, greatest)"   \
    "  AS canonical FROM sizes CROSS JOIN (SELECT 1 AS is_least UNION SELECT 0)),"                 \
    " placed AS (SELECT canonical, ambient_rank, sum(edges <= ?4) OVER () AS small,"               \
    "  row_number() OVER (ORDER BY edges, vertices, canonical) AS place FROM choices) "            \
    "SELECT canonical, ambient_rank FROM placed WHERE iif(place <= small,"                         \
    " place * ?5 % small < ?5, small < ?5 AND place <= max(small, ?6)) ORDER BY place"

sqlite3_stmt *summary_graphs(database *db, const job *j, int most_edges)
{
    return sql_query(
        db,
        j->spec.packed
            ? GRAPHS_AMONG("SELECT ambient_rank, ambient_rank * finite_index AS edges,"
                           " finite_index AS vertices, canonical FROM stallings_subgroups(?1)")
            : GRAPHS_AMONG("SELECT ambient_rank, edges, vertices, canonical" STORED_MEMBERS),
        SQL_INT(j->id), SQL_INT(ROWS_SCANNED), SQL_INT(most_edges), SQL_INT(SMALL_EDGES),
        SQL_INT(PICTURES), SQL_INT(LARGE_PICTURES));
}

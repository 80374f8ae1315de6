#include "schema/inspect/checks.h"

#include "schema/store/stored.h"

sqlite3_stmt *check_integrity(database *db)
{
    sql_script(db, "PRAGMA cache_size = -32768");
    return sql_query(db, "PRAGMA integrity_check(10)");
}

sqlite3_stmt *check_list_parts(database *db)
{
    return sql_query(db, "SELECT type, name FROM sqlite_schema");
}

bool check_has_part(database *db, const char *type, const char *name)
{
    return sql_integer(db, "SELECT 1 FROM sqlite_schema WHERE type = ? AND name = ?",
                       sql_text(type), sql_text(name));
}

ownership check_ownership(database *db)
{
    return (ownership){sql_integer(db, "SELECT count(*) FROM subgroups"),
                       sql_integer(db, "SELECT total(added) FROM jobs"),
                       sql_integer(db, "SELECT seq - (SELECT count(*) FROM jobs WHERE id > 0) FROM "
                                       "sqlite_sequence WHERE name = 'jobs'")};
}

sqlite3_stmt *check_list_inputs(database *db, const job *j)
{
    return sql_query(db,
                     "SELECT line, generators, subgroup_id, canonical," STORED_IS_MEMBER
                     " FROM job_inputs LEFT JOIN subgroups AS s ON s.id = subgroup_id"
                     " WHERE job_id = ?1 AND (?2 OR subgroup_id IS NOT NULL)",
                     SQL_INT(j->id), SQL_INT(j->state == JOB_DONE));
}

bool check_has_inputs(database *db, int64_t id)
{
    return sql_integer(db, "SELECT 1 FROM job_inputs WHERE job_id = ?", SQL_INT(id));
}

int64_t check_named_by_inputs(database *db, int64_t id)
{
    return sql_integer(db, "SELECT count(DISTINCT subgroup_id) FROM job_inputs WHERE job_id = ?",
                       SQL_INT(id));
}

int64_t check_named_by_covers(database *db, int64_t id)
{
    return sql_integer(db, "SELECT count(DISTINCT subgroup_id) FROM covers WHERE job_id = ?",
                       SQL_INT(id));
}

bool check_has_stray_line(database *db, const job *j)
{
    return sql_integer(
        db,
        "SELECT 1 FROM cover_counts AS c WHERE job_id = ?1 AND iif(?2, NOT EXISTS"
        " (SELECT 1 FROM job_groups WHERE job_id = ?1 AND line = c.line), line <> 1)",
        SQL_INT(j->id), SQL_INT(j->spec.has_groups));
}

bool check_sums_differ(database *db, int64_t id)
{
    return sql_integer(
        db,
        "SELECT 1 FROM (SELECT finite_index, count FROM cover_counts WHERE job_id = ?1"
        " UNION ALL SELECT finite_index, -count FROM job_counts WHERE job_id = ?1)"
        " GROUP BY finite_index HAVING sum(count) <> 0",
        SQL_INT(id));
}

#include "schema/inspect/checks.h"

#include "core/census/lines.h"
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
    ownership o = {sql_integer(db, "SELECT count(*) FROM subgroups"),
                   sql_integer(db, db->format < 3
                                       ? "SELECT total(added) FROM jobs"
                                       : "SELECT total(added) FROM jobs WHERE packed IS NOT 1"),
                   sql_integer(db, "SELECT seq - (SELECT count(*) FROM jobs WHERE id > 0) FROM "
                                   "sqlite_sequence WHERE name = 'jobs'")};
    if (db->format >= 3)
        o.spare_blocks = sql_integer(db, "SELECT max(0, (SELECT count(*) FROM internal_block_data) "
                                         "- (SELECT count(*) FROM internal_blocks))");
    return o;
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

int64_t check_numbers_used(database *db, int64_t id, int64_t last)
{
    return sql_integer(
        db,
        "SELECT count(DISTINCT number) FROM quotients WHERE job_id = ? AND number BETWEEN 1 AND ?",
        SQL_INT(id), SQL_INT(last));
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

#define SUMS                                                                                       \
    "sum(iif(finite_index = 1, count, 0)), sum(iif(finite_index = 2, count, 0)), sum(count)"
#define SUMS_OF_GROUPS(groups, which)                                                              \
    "SELECT g.line, " SUMS " FROM " groups " AS g LEFT JOIN cover_counts AS c"                     \
    " ON c.job_id = ?1 AND c.line = g.line WHERE g.job_id = ?1 AND " which " GROUP BY g.line"

sqlite3_stmt *check_list_done_groups(database *db, const job *j)
{
    return sql_query(db,
                     !j->spec.has_groups    ? "SELECT 1, " SUMS " FROM job_counts WHERE job_id = ?"
                     : j->state == JOB_DONE ? SUMS_OF_GROUPS("job_groups", "1")
                     : db->format < 3
                         ? SUMS_OF_GROUPS("job_groups", "0")
                         : SUMS_OF_GROUPS("internal_groups", "g.state IN ('done', 'elsewhere')"),
                     SQL_INT(j->id));
}

const char *check_group_states(int64_t *line, database *db, const job *j)
{
    if (db->format < 3 || !j->spec.has_groups || !j->has_started)
        return NULL;
    const char *fault = NULL;
    sqlite3_stmt *groups = sql_query(
        db,
        "SELECT line, coalesce(state, 'unfinished'), seconds < 0 OR typeof(seconds) NOT IN "
        "('real', 'null')"
        " OR state NOT IN ('unfinished', 'done', 'paused', 'failed', 'elsewhere'),"
        " EXISTS (SELECT 1 FROM internal_units AS u WHERE u.job_id = ?1 AND u.line = g.line AND "
        "length(start) > 8)"
        " FROM job_groups AS g LEFT JOIN internal_groups USING (job_id, line) WHERE job_id = ?1",
        SQL_INT(j->id));
    while (!fault && sql_next(db, groups)) {
        *line = sqlite3_column_int64(groups, 0);
        bool is_done = strcmp(sql_column_text(groups, 1), "done") == 0;
        bool is_elsewhere = strcmp(sql_column_text(groups, 1), "elsewhere") == 0;
        if (sqlite3_column_int(groups, 2))
            fault = "its group's state or seconds make no sense";
        else if (is_elsewhere == group_is_dealt(&j->spec, *line))
            fault = "its group is recorded as being in the wrong shard";
        else if (j->state == JOB_DONE && !is_done && !is_elsewhere)
            fault = "the job is done, but its group is not";
        else if (is_done && sqlite3_column_int(groups, 3))
            fault = "its group is done, but was not computed to its end";
    }
    sqlite3_reset(groups);
    return fault;
}

bool check_read_checksum(int64_t *checksum, database *db, const job *j)
{
    if (db->format < 3)
        return false;
    sqlite3_stmt *run =
        sql_query(db, "SELECT checksum FROM internal_runs WHERE job_id = ? AND checksum NOTNULL",
                  SQL_INT(j->id));
    bool has_one = sql_next(db, run);
    *checksum = has_one ? sqlite3_column_int64(run, 0) : 0;
    sqlite3_reset(run);
    return has_one;
}

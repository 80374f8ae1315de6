#include "schema/database/workers.h"

void workers_forget_all(database *db)
{
    sql_run(db, "DELETE FROM internal_workers");
}

void workers_add(database *db, listed_worker w)
{
    sql_run(db, "INSERT INTO internal_workers VALUES (?, ?, ?, nullif(?, 0))", SQL_SPAN(w.host),
            SQL_INT(w.pid), SQL_INT(w.is_remote), SQL_INT(w.job_id));
}

int64_t workers_count(database *db, int64_t job_id)
{
    return sql_integer(db, "SELECT count(*) FROM internal_workers WHERE ?1 IN (0, job_id)",
                       SQL_INT(job_id));
}

sqlite3_stmt *workers_by_host(database *db)
{
    return sql_query(db, "SELECT printf('%s: %d %s, %d busy', host, count(*), iif(remote, "
                         "'remote', 'local'), count(job_id)) "
                         "FROM internal_workers GROUP BY remote, host");
}

sqlite3_stmt *workers_as_json(database *db)
{
    return sql_query(
        db,
        "SELECT json_group_array(json_object('host', host, 'pid', pid,"
        " 'remote', json(iif(remote, 'true', 'false')), 'job_id', job_id)) FROM internal_workers");
}

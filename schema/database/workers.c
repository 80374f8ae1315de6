#include "schema/database/workers.h"

void workers_forget_all(database *db)
{
    sql_run(db, "DELETE FROM internal_workers");
}

void workers_add(database *db, listed_worker w)
{
    sql_run(
        db,
        "INSERT INTO internal_workers VALUES (?, ?, ?, nullif(?, 0), nullif(?, ''), nullif(?, ''))",
        SQL_SPAN(w.host), SQL_INT(w.pid), SQL_INT(w.is_remote), SQL_INT(w.job_id),
        SQL_SPAN(w.trouble), SQL_SPAN(w.doing));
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

sqlite3_stmt *workers_set_aside(database *db)
{
    if (db->format < 2)
        return sql_query(db, "SELECT '' WHERE 0");
    return sql_query(db, "SELECT printf('worker %d on %s is set aside: it %s', pid, host, trouble) "
                         "FROM internal_workers WHERE trouble IS NOT NULL");
}

sqlite3_stmt *workers_long_step(database *db, int64_t job_id)
{
    if (db->format < 3)
        return sql_query(db, "SELECT '' WHERE 0");
    return sql_query(
        db, "SELECT doing FROM internal_workers WHERE job_id = ? AND doing NOTNULL LIMIT 1",
        SQL_INT(job_id));
}

#define AS_JSON(trouble)                                                                           \
    "SELECT json_group_array(json_object('host', host, 'pid', pid, 'remote', json(iif(remote, "    \
    "'true', 'false')), 'job_id', job_id, 'set_aside', " trouble ")) FROM internal_workers"

sqlite3_stmt *workers_as_json(database *db)
{
    return sql_query(db, db->format < 2 ? AS_JSON("NULL") : AS_JSON("trouble"));
}

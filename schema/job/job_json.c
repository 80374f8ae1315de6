#include "schema/job/job_json.h"

#define AS_IS(column) "'" #column "', iif(typeof(" #column ") = 'blob', NULL, " #column "), "

sqlite3_stmt *job_query_json(database *db, const job *j)
{
    bool is_running = j->state == JOB_RUNNING;
    return sql_query(
        db,
        // clang-format off
        "SELECT rtrim(json_object(" AS_IS(id) AS_IS(name) AS_IS(kind) AS_IS(priority) AS_IS(state)
        AS_IS(error) AS_IS(progress) AS_IS(found) AS_IS(added) AS_IS(certificate)
        AS_IS(submitted_at) AS_IS(started_at) AS_IS(finished_at)
        // clang-format on
        "'rate', ?3, 'seconds_left', ?4, 'counted', ?2, 'groups', ?5,"
        "'version', ?6, 'groups_file', ?7, 'group_seconds', ?8,"
        "'total', iif(state = 'done', (SELECT coalesce(sum(count), 0) FROM job_counts WHERE job_id "
        "= ?1), NULL),"
        "'counts', json(iif(state = 'done', (SELECT json_group_array("
        " json_object('rank', rank, 'finite_index', finite_index, 'count', count))"
        " FROM job_counts WHERE job_id = ?1), NULL))), '}'), jobs.* FROM jobs WHERE id = ?1",
        SQL_INT(j->id), sql_text(spec_counted(&j->spec)),
        is_running && j->rate >= 0 ? SQL_REAL(j->rate) : SQL_NULL,
        is_running && j->seconds_left >= 0 ? SQL_REAL(j->seconds_left) : SQL_NULL,
        j->spec.has_groups && j->has_list ? SQL_INT(j->spec.input_count) : SQL_NULL,
        sql_text(j->version), sql_text(j->spec.groups_file),
        j->group_seconds > 0 ? SQL_REAL(j->group_seconds) : SQL_NULL);
}

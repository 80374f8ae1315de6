#include "client/jobs/jobs.h"

#include "client/command/answer.h"
#include "schema/program/amount.h"
#include "schema/program/log.h"

#include <inttypes.h>
#include <stdio.h>

int database_conclude(const database *db)
{
    return db->failed ? complain(database_exit_status(db), "%s", db->error.message) : EXIT_OK;
}

int job_open(database *db, job *j, const arguments *args, database_access access)
{
    *db = (database){0};
    *j = (job){0};
    int64_t id = 0;
    stallings_error error;
    if (!parse_integer(&id, args->operands[0], "a job's id", INT64_MIN, INT64_MAX, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    if (database_open(db, database_path(args), access) && !job_read(j, db, id) && !db->failed)
        return complain(EXIT_USAGE, "%s has no job %" PRId64 "; `stallings status` lists its jobs",
                        db->path, id);
    return database_conclude(db);
}

void job_print_title(const job *j)
{
    buffer title = {0};
    if (j->name)
        buffer_printf(&title, "\"%s\": ", j->name);
    if (j->is_sound)
        spec_describe(&title, &j->spec);
    else
        buffer_add_text(&title, "(a definition that makes no sense)");
    if (*buffer_text(&title))
        make_printable(title.data);
    fputs(buffer_text(&title), stdout);
    buffer_clear(&title);
}

#define AS_IS(column) "'" #column "', iif(typeof(" #column ") = 'blob', NULL, " #column "), "

void job_print_json(database *db, const job *j)
{
    sqlite3_stmt *object = sql_query(
        db,
        // clang-format off
        "SELECT json_object("
        AS_IS(id) AS_IS(name) AS_IS(kind) AS_IS(ambient_rank) AS_IS(max_length)
        AS_IS(max_generators) AS_IS(min_index) AS_IS(max_index) AS_IS(relators) AS_IS(normal_only)
        AS_IS(samples) AS_IS(seed) AS_IS(up_to_conjugacy) AS_IS(finite_index_only)
        AS_IS(count_only) AS_IS(priority) AS_IS(shard) AS_IS(shards) AS_IS(alphabet) AS_IS(state)
        AS_IS(error) AS_IS(progress) AS_IS(found) AS_IS(added) AS_IS(certificate)
        AS_IS(submitted_at) AS_IS(started_at) AS_IS(finished_at)
        // clang-format on
        "'rate', iif(state = 'running', rate, NULL),"
        "'seconds_left', iif(state = 'running', seconds_left, NULL), 'counted', ?2,"
        "'total', iif(state = 'done', (SELECT coalesce(sum(count), 0) FROM job_counts WHERE job_id "
        "= ?1), NULL),"
        "'counts', json(iif(state = 'done', (SELECT json_group_array("
        " json_object('rank', rank, 'finite_index', finite_index, 'count', count))"
        " FROM job_counts WHERE job_id = ?1), NULL))) "
        "FROM jobs LEFT JOIN internal_runs ON job_id = id WHERE id = ?1",
        SQL_INT(j->id), sql_text(spec_counted(&j->spec)));
    print_as_utf8(sql_next(db, object) ? sql_column_text(object, 0) : "null");
    sqlite3_reset(object);
}

static void print_table(database *db, const job *j)
{
    bool by_index = j->spec.max_index || j->spec.finite_index_only;
    const char *counted = spec_counted(&j->spec);
    int width = snprintf(NULL, 0, "%" PRId64, j->total);
    width = width > (int)strlen(counted) ? width : (int)strlen(counted);
    printf("\n%7s  %*s\n", by_index ? "index" : "rank", width, counted);
    sqlite3_stmt *rows = sql_query(db,
                                   "SELECT iif(?, finite_index, rank), sum(count) FROM job_counts "
                                   "WHERE job_id = ? GROUP BY 1 ORDER BY 1",
                                   SQL_INT(by_index), SQL_INT(j->id));
    while (sql_next(db, rows))
        printf("%7s  %*s\n", sql_column_text(rows, 0), width, sql_column_text(rows, 1));
    printf("%7s  %*" PRId64 "\n\n", "total", width, j->total);
}

static void print_summary(const job *j)
{
    const census_spec *spec = &j->spec;
    const char *things = spec->up_to_conjugacy ? "conjugacy classes of subgroups" : "subgroups";
    printf("In the free group of rank %" PRId64 "%s: ", spec->ambient_rank,
           spec->relators ? ", modulo the relators" : "");
    if (j->found < 0)
        printf("%s inputs counted, repeats included.\n", amount_exact(j->total).text);
    else if (spec->count_only)
        printf("%s %s counted, none stored.\n", amount_exact(j->found).text, things);
    else
        printf("%s distinct %s stored, %s of them new.\n", amount_exact(j->found).text, things,
               amount_exact(j->added).text);
    if (spec->shards > 1)
        printf("This is one shard of %" PRId64 "; `stallings merge` adds them up.\n", spec->shards);
    if (j->certificate) {
        make_printable(j->certificate);
        printf("Certificate: %s.\n", j->certificate);
    }
}

void totals_print(database *db, const job *j, int format)
{
    if (format == FORMAT_JSON) {
        job_print_json(db, j);
        putchar('\n');
        return;
    }
    printf("Job %" PRId64 ": ", j->id);
    job_print_title(j);
    putchar('\n');
    print_table(db, j);
    print_summary(j);
}

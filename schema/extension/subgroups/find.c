/* stallings_find. While its job is a constant, SQLite keeps what it has read for the next row. */
#include "schema/extension/subgroups/subgroups.h"

#include "schema/extension/subgroups/packed.h"
#include "schema/extension/subgroups/plain.h"

#include <stdlib.h>

typedef struct {
    read_job job;
    packed_finder packed;
    plain_scan plain;
} finder;

static void free_finder(void *kept)
{
    finder *f = kept;
    read_job_close(&f->job);
    packed_finder_clear(&f->packed);
    plain_scan_clear(&f->plain);
    free(f);
}

static int64_t look_up(finder *f, sqlite3_value *graph, int64_t line)
{
    read_job *j = &f->job;
    const char *text = sqlite3_value_type(graph) == SQLITE_BLOB
                           ? sqlite3_value_blob(graph)
                           : (const void *)sqlite3_value_text(graph);
    stallings_subgroup *h = NULL;
    stallings_subgroup *rep = NULL;
    int64_t number = 0;
    if (read_job_passes(j, stallings_subgroup_parse_graph(&h, text ? text : "",
                                                          (size_t)sqlite3_value_bytes(graph),
                                                          &j->error)) &&
        (!j->up_to_conjugacy ||
         read_job_passes(j, stallings_subgroup_class_rep(&rep, h, &j->error))))
        number = j->is_packed ? packed_find(&f->packed, j, line, rep ? rep : h)
                              : plain_find(&f->plain, j, line, rep ? rep : h);
    stallings_subgroup_free(h);
    stallings_subgroup_free(rep);
    return number;
}

static void report(sqlite3_context *context, int code, const char *why)
{
    char *message = sqlite3_mprintf("stallings_find: %s", why);
    if (message && code != SQLITE_INTERRUPT)
        sqlite3_result_error(context, message, -1);
    sqlite3_result_error_code(context, message ? code : SQLITE_NOMEM);
    sqlite3_free(message);
}

static void find(sqlite3_context *context, int count, sqlite3_value **values)
{
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(values[i]) == SQLITE_NULL)
            return;
    if (sqlite3_value_numeric_type(values[0]) != SQLITE_INTEGER ||
        (count > 2 && sqlite3_value_numeric_type(values[2]) != SQLITE_INTEGER)) {
        report(context, SQLITE_ERROR, "a job's id and a line are whole numbers");
        return;
    }
    finder *kept = sqlite3_get_auxdata(context, 0);
    finder *f = kept ? kept : calloc(1, sizeof *f);
    if (!f) {
        sqlite3_result_error_nomem(context);
        return;
    }
    bool is_open = kept || read_job_open(&f->job, sqlite3_context_db_handle(context),
                                         sqlite3_value_int64(values[0]));
    int64_t number =
        is_open ? look_up(f, values[1], count > 2 ? sqlite3_value_int64(values[2]) : 1) : 0;
    if (f->job.code != SQLITE_OK)
        report(context, f->job.code, f->job.error.message);
    else if (number)
        sqlite3_result_int64(context, number);
    if (!kept)
        sqlite3_set_auxdata(context, 0, f, free_finder);
}

int find_register(sqlite3 *db)
{
    int code = SQLITE_OK;
    for (int count = 2; count <= 3 && code == SQLITE_OK; count++)
        code = sqlite3_create_function(db, "stallings_find", count, SQLITE_UTF8 | SQLITE_INNOCUOUS,
                                       NULL, find, NULL, NULL);
    return code;
}

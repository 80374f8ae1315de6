#include "client/common/named_job.h"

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

int job_read_in_snapshot(database *db, job *j)
{
    int64_t id = j->id;
    job_clear(j);
    sql_begin_reading(db);
    if (!job_read(j, db, id))
        sql_fail_because(db, "the job was deleted");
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

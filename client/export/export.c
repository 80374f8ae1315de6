/* stallings export: a finished job's subgroups, as a stream. */
#include "client/export/export.h"

#include "client/command/families.h"
#include "client/jobs/jobs.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

enum { WRITE_BYTES = 1 << 16 };

static int check_exportable(const job *j)
{
    if (j->is_sound && j->spec.count_only)
        return complain(EXIT_USAGE,
                        "job %" PRId64 " kept only totals (--count-only), so it has no subgroups "
                        "to export; `stallings status %" PRId64 "` prints the totals",
                        j->id, j->id);
    if (j->state != JOB_DONE)
        return complain(EXIT_FAILED,
                        "job %" PRId64 " is not done (its state is %s), and part of a census is "
                        "not exported; see `stallings status %" PRId64 "`",
                        j->id, job_states[j->state], j->id);
    if (!j->is_sound)
        return complain(EXIT_FAILED, "job %" PRId64 " is damaged; see `stallings verify`", j->id);
    if (j->spec.shards > 1)
        complain(EXIT_OK,
                 "job %" PRId64 " is only shard %" PRId64 "/%" PRId64
                 " of a census; `stallings merge` makes the whole",
                 j->id, j->spec.shard, j->spec.shards);
    return EXIT_OK;
}

static int write_out(exporter *e)
{
    if (e->out.failed)
        return complain(EXIT_FAILED, "out of memory");
    if (e->out.size && !file_sink(stdout, e->out.data, e->out.size))
        return complain(EXIT_FAILED, "cannot write the output: %s", strerror(errno));
    buffer_reset(&e->out);
    return EXIT_OK;
}

static int add_member(exporter *e, const export_format *format, sqlite3_stmt *members)
{
    row r = stored_row(members);
    stallings_error error = {.message = "its canonical form or its graph is malformed"};
    if (!stored_spells_words(r.canonical) || !stored_spells_graph(r.graph) ||
        !format->add(e, members, &r, &error))
        return complain(EXIT_FAILED, "cannot export subgroup %lld: %s; see `stallings verify`",
                        sqlite3_column_int64(members, STORED_ID), error.message);
    e->written++;
    return e->out.size >= WRITE_BYTES ? write_out(e) : EXIT_OK;
}

static int export_members(exporter *e, database *db, const export_format *format)
{
    if (format->start)
        format->start(e);
    for (sqlite3_stmt *members = stored_members(db, e->job->id); sql_next(db, members);) {
        int status = add_member(e, format, members);
        if (status != EXIT_OK)
            return status;
    }
    if (db->failed)
        return database_conclude(db);
    if (e->written != e->job->found)
        return complain(EXIT_FAILED,
                        "job %" PRId64 " found %" PRId64
                        " subgroups, but the database holds %" PRId64
                        " of them; see `stallings verify`",
                        e->job->id, e->job->found, e->written);
    if (format->finish)
        format->finish(e);
    return write_out(e);
}

static int run_export(const arguments *args)
{
    int format = choose_format(args, export_format_names);
    if (format < 0)
        return EXIT_USAGE;
    database db = {0};
    job j = {0};
    exporter e = {.job = &j};
    int status = job_open(&db, &j, args, DATABASE_READ);
    if (status == EXIT_OK)
        status = check_exportable(&j);
    if (status == EXIT_OK)
        status = export_members(&e, &db, &export_formats[format]);
    buffer_clear(&e.out);
    job_clear(&j);
    database_close(&db);
    return status;
}

static const option export_options[] = {
    {"format", "F", "text (default), csv, jsonl, gap or permutations"}, {0}};

const command export_commands[] = {
    {{.name = "stallings export",
      .operands = "ID",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Write out the subgroups that a job found",
      .details = "The job must be done, and not --count-only. The formats are:\n"
                 "  text          one canonical form to a line, which a `list` job reads back\n"
                 "  csv, jsonl    the columns of the table `subgroups`\n"
                 "  gap           a file that defines the free group F and the list `subgroups`\n"
                 "  permutations  those of finite index, as SnapPy's cover() takes them",
      .example = "stallings export 1 --format gap > subgroups.g",
      .groups = {export_options, database_option}},
     run_export},
    {.run = NULL}};

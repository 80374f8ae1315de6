/* stallings export: a finished job's subgroups, as a stream. */
#include "client/export/formats.h"

#include "client/common/families.h"
#include "client/common/named_job.h"
#include "schema/job/groups.h"
#include "schema/job/shard_groups.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

enum { WRITE_BYTES = 1 << 16 };

static int check_exportable(exporter *e, database *db, bool may_be_partial)
{
    const job *j = e->job;
    e->takes_done_groups =
        !may_be_partial && j->spec.has_groups && job_has_only_stopped_groups(j, db);
    if (j->is_sound && j->spec.count_only)
        return complain(EXIT_USAGE,
                        "job %" PRId64 " kept only totals (--count-only), so it has no subgroups "
                        "to export; `stallings status %" PRId64 "` prints the totals",
                        j->id, j->id);
    if (j->state != JOB_DONE && !may_be_partial && !e->takes_done_groups)
        return complain(EXIT_FAILED,
                        "job %" PRId64 " is not done (its state is %s), and part of a census is "
                        "not exported without --partial; see `stallings status %" PRId64 "`",
                        j->id, job_states[j->state], j->id);
    if (!j->is_sound)
        return complain(EXIT_FAILED, "job %" PRId64 " is damaged; see `stallings verify`", j->id);
    if (e->takes_done_groups) {
        group_counts groups = groups_count(db, j);
        complain(EXIT_OK,
                 "this export has only the groups that are done, and leaves out %" PRId64
                 " paused and %" PRId64 " failed; `stallings status %" PRId64 "` names them",
                 groups.in[GROUP_PAUSED], groups.in[GROUP_FAILED], j->id);
    } else if (j->state != JOB_DONE)
        complain(EXIT_OK,
                 "this export is partial: job %" PRId64
                 " is not done (its state is %s), so subgroups are missing",
                 j->id, job_states[j->state]);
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

static bool spells(span text, const char *marks)
{
    bool plain = true;
    for (size_t i = 0; i < text.size; i++)
        plain &=
            isalnum((unsigned char)text.data[i]) || (text.data[i] && strchr(marks, text.data[i]));
    return plain;
}

static bool is_well_spelled(const exporter *e, const exported *x)
{
    const census_spec *spec = &e->job->spec;
    for (int i = 0; i < COLUMN_QUOTIENT; i++) {
        span value = e->columns >> i & 1 ? sql_column_span(x->query, COVER_INVARIANTS + i)
                                         : span_of_text("0");
        if (!value.size || !spells(value, "[],"))
            return false;
    }
    if (spec->kind != CENSUS_QUOTIENTS)
        return stored_spells_words(x->row.canonical) && stored_spells_graph(x->row.graph);
    return census_has_targets(spec) ? stored_spells_graph(x->row.graph)
                                    : !x->row.graph.size && spells(x->row.canonical, ",()^-*");
}

static int add_result(exporter *e, const export_format *format, sqlite3_stmt *query)
{
    exported x = {query, stored_row(query)};
    x.ambient_rank = row_ambient_rank(&x.row, census_ambient_rank(&e->job->spec));
    if (census_has_covers(&e->job->spec)) {
        x.row.line = sqlite3_column_int64(query, COVER_LINE);
        x.name = sql_column_span(query, COVER_NAME);
    }
    bool is_quotient = e->job->spec.kind == CENSUS_QUOTIENTS;
    stallings_error error;
    if (!(is_well_spelled(e, &x) ||
          error_false(&error, "its %s or an invariant is malformed",
                      is_quotient ? "text" : "canonical form, its graph")) ||
        !format->add(e, &x, &error))
        return complain(EXIT_FAILED, "cannot export %s %lld: %s; see `stallings verify`",
                        is_quotient ? "quotient" : "subgroup",
                        sqlite3_column_int64(query, STORED_ID), error.message);
    e->has_mixed_ranks |= e->written && x.ambient_rank != e->ambient_rank;
    e->ambient_rank = x.ambient_rank;
    e->written++;
    return e->out.size >= WRITE_BYTES ? write_out(e) : EXIT_OK;
}

static int export_members(exporter *e, database *db, const export_format *format)
{
    const job *j = e->job;
    e->columns = results_columns(j);
    if (format->start)
        format->start(e);
    sqlite3_stmt *query = results_query(db, j);
    group_sieve done = {db, j};
    int status = EXIT_OK;
    while (status == EXIT_OK && sql_next(db, query))
        if (!e->takes_done_groups ||
            group_sieve_passes(&done, sqlite3_column_int64(query, COVER_LINE)))
            status = add_result(e, format, query);
    if (status != EXIT_OK)
        return status;
    if (db->failed)
        return database_conclude(db);
    int64_t expected = e->takes_done_groups          ? results_of_done_groups(db, j->id)
                       : census_has_covers(&j->spec) ? j->total
                                                     : j->found;
    /* An unfinished merge has rows that it has not counted yet. */
    if (e->written < expected || (e->written > expected && j->state == JOB_DONE))
        return complain(EXIT_FAILED,
                        "job %" PRId64 " found %" PRId64
                        " subgroups, but the database holds %" PRId64
                        " of them; see `stallings verify`",
                        j->id, expected, e->written);
    if (format->finish)
        format->finish(e);
    return write_out(e);
}

static int run_export(const arguments *args)
{
    const char *names[EXPORT_FORMATS + 1] = {0};
    for (int i = 0; i < EXPORT_FORMATS; i++)
        names[i] = export_formats[i][0]->name;
    int format = choose_format(args, names);
    if (format < 0)
        return EXIT_USAGE;
    database db = {0};
    job j = {0};
    exporter e = {.job = &j};
    results_enable_packed();
    int status = job_open(&db, &j, args, DATABASE_READ);
    if (status == EXIT_OK)
        status = job_read_in_snapshot(&db, &j);
    if (status == EXIT_OK)
        status = check_exportable(&e, &db, options_flag(args, "partial"));
    if (status == EXIT_OK)
        status = export_members(&e, &db, export_formats[format][j.spec.kind == CENSUS_QUOTIENTS]);
    buffer_clear(&e.out);
    index_problem_clear(&e.group);
    job_clear(&j);
    database_close(&db);
    return status;
}

static const option export_options[] = {
    {"format", "F", "one of the formats above (default: text)"},
    {"partial", NULL, "write what an unfinished job has so far"},
    {0}};

const command export_commands[] = {
    {{.name = "stallings export",
      .operands = "ID",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Write out the subgroups or quotients that a job found",
      .details = "The job must not be --count-only. The formats are:\n" EXPORT_FORMATS_HELP,
      .example = "stallings export 1 --format gap > subgroups.g",
      .groups = {export_options, database_option}},
     run_export},
    {.run = NULL}};

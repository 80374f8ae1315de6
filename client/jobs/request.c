#include "client/jobs/request.h"

#include "client/jobs/staging.h"
#include "client/subgroup/sources.h"
#include "core/word/words.h"
#include "schema/job/admit.h"
#include "schema/program/amount.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

const option request_options[] = {
    {"groups", "FILE", "many groups, one to a line or a table; - is standard input"},
    {"name", "TEXT", "a name for the job"},
    {"priority", "P", "jobs of higher priority run first (default: 0)"},
    GROUP_SECONDS_OPTION,
    {"force", NULL, "start even if the job looks too large"},
    {0}};

static bool read_shard(census_spec *spec, const char *text, stallings_error *error)
{
    const char *slash = strchr(text, '/');
    char first[32];
    if (!slash || slash - text >= (ptrdiff_t)sizeof first)
        return error_false(error, "--shard takes I/N, as in 0/4, not '%s'", text);
    snprintf(first, sizeof first, "%.*s", (int)(slash - text), text);
    return parse_integer(&spec->shard, first, "the I of --shard I/N", 0, CENSUS_MAX_SHARDS,
                         error) &&
           parse_integer(&spec->shards, slash + 1, "the N of --shard I/N", 1, CENSUS_MAX_SHARDS,
                         error);
}

static bool read_number(census_spec *spec, const job_option *o, const arguments *args,
                        stallings_error *error)
{
    int64_t value = 1;
    if (o->type == OPTION_SHARD)
        return read_shard(spec, options_text(args, o->flag), error);
    return (o->type == OPTION_FLAG ||
            options_integer(&value, args, o->flag, option_least(o), option_most(o), error)) &&
           spec_set(spec, o, value, SPEC_OPTIONS, error);
}

static int read_option(census_spec *spec, const job_option *o, const arguments *args)
{
    stallings_error error;
    if (o->type != OPTION_TEXT)
        return read_number(spec, o, args, &error) ? EXIT_OK
                                                  : complain(EXIT_USAGE, "%s", error.message);
    buffer text = {0};
    int status = source_read_text(&text, options_text(args, o->flag));
    if (status == EXIT_OK && !spec_set_text(spec, o, span_of(&text), SPEC_OPTIONS, &error))
        status = complain(EXIT_USAGE, "%s", error.message);
    buffer_clear(&text);
    return status;
}

int request_read_budget(double *seconds, const arguments *args)
{
    const char *text = options_text(args, "group-seconds");
    char *end = NULL;
    if (!text)
        return EXIT_OK;
    *seconds = strtod(text, &end);
    return *end || end == text || !(*seconds >= 0 && *seconds <= 1e12)
               ? complain(EXIT_USAGE,
                          "--group-seconds takes a number of seconds, or 0 for no limit, not '%s'",
                          text)
               : EXIT_OK;
}

int request_read_options(job *j, const arguments *args)
{
    int status = EXIT_OK;
    for (const job_option *o = job_options; status == EXIT_OK && o->flag; o++)
        status = options_flag(args, o->flag) ? read_option(&j->spec, o, args) : EXIT_OK;
    const char *name = options_text(args, "name");
    if (name && *name && !(j->name = strdup(name)))
        return complain(EXIT_FAILED, "out of memory");
    j->force = options_flag(args, "force");
    stallings_error error;
    if (status == EXIT_OK &&
        !options_integer(&j->priority, args, "priority", INT64_MIN, INT64_MAX, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    if (options_flag(args, "group-seconds") && !census_takes_groups(&j->spec))
        return complain(EXIT_USAGE, "--group-seconds does not apply to a job of kind %s",
                        census_kinds[j->spec.kind].name);
    return status == EXIT_OK ? request_read_budget(&j->group_seconds, args) : status;
}

static bool read_kind(job *j, const arguments *args, stallings_error *error)
{
    census_spec *spec = &j->spec;
    if (!spec_set_kind(spec, args->operands[0], error))
        return false;
    bool takes_file = census_kinds[spec->kind].reads_inputs;
    if (takes_file && args->operand_count < 2)
        return error_false(error, "a job of kind list needs a FILE of subgroups, one to a line");
    if (!takes_file && args->operand_count > 1)
        return error_false(error, "unexpected argument '%s'", args->operands[1]);
    spec->has_groups = options_flag(args, "groups");
    if (spec->has_groups && !(spec->groups_file = strdup(options_text(args, "groups"))))
        return error_false(error, "out of memory");
    j->has_list = census_reads_lines(spec);
    return true;
}

static int complete(job *j)
{
    stallings_error error;
    buffer notes = {0};
    j->is_sound = spec_complete(&j->spec, &notes, SPEC_OPTIONS, &error);
    for (const char *at = buffer_text(&notes); j->is_sound && *at; at += strcspn(at, "\n") + 1)
        complain(EXIT_OK, "%.*s", (int)strcspn(at, "\n"), at);
    buffer_clear(&notes);
    return j->is_sound ? EXIT_OK : complain(EXIT_USAGE, "%s", error.message);
}

/* A list gives the job its rank, so it is read first. Groups are checked against the job. */
static int read_job(job *j, FILE **lines, const arguments *args)
{
    stallings_error error;
    if (!read_kind(j, args, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    bool is_list = j->has_list && !j->spec.has_groups;
    int status = request_read_options(j, args);
    if (status == EXIT_OK && is_list)
        status = stage_lines(lines, j, args->operands[1], database_path(args));
    if (status == EXIT_OK)
        status = complete(j);
    if (status == EXIT_OK && j->spec.has_groups)
        status = stage_lines(lines, j, options_text(args, "groups"), database_path(args));
    return status;
}

static void announce(int64_t id, const job *j, const census_plan *plan)
{
    buffer size = {0};
    plan_describe(&size, plan, &j->spec);
    if (!j->spec.count_only && !j->spec.packed && !j->spec.condition && !j->spec.up_to &&
        plan->bytes >= 1e6)
        buffer_printf(&size, ", %s %s if all are new", plan->is_unknown ? "over" : "some",
                      amount_of_bytes(plan->bytes).text);
    complain(EXIT_OK, "job %" PRId64 " is queued; expect %s", id, buffer_text(&size));
    buffer_clear(&size);
}

int request_enqueue(database *db, job *j, FILE *lines, const arguments *args, job_reuse reuse)
{
    const char *path = database_path(args);
    bool exists = access(path, F_OK) == 0;
    bool has_started = false;

    if (exists && (db->handle || database_open(db, path, DATABASE_CREATE)))
        job_find_twin(&has_started, db, j, reuse);
    /* A job that has started was admitted, and has since used some of the disk that it needs. */
    census_plan plan = {0};
    stallings_error error;
    if (!db->failed && !has_started &&
        (census_make_plan(&plan, &j->spec, &error) != STALLINGS_OK ||
         !admit_job(&plan, j, path, SPEC_OPTIONS, &error)))
        return complain(EXIT_USAGE, "%s", error.message);
    if (!exists)
        database_open(db, path, DATABASE_CREATE);
    if (!sql_begin(db))
        return database_conclude(db);
    int64_t twin = job_find_twin(&has_started, db, j, reuse);
    j->id = twin ? twin : job_insert(db, j);
    if (twin)
        job_resume_twin(db, twin, j, options_flag(args, "priority"));
    else if (lines)
        staged_insert(db, j, lines);
    if (!sql_commit(db))
        return database_conclude(db);
    if (reuse == REUSE_ANY)
        return EXIT_OK;
    if (twin)
        complain(EXIT_OK, "resuming job %" PRId64 ", which is the same job unfinished", twin);
    else
        announce(j->id, j, &plan);
    return EXIT_OK;
}

int request_queue(int64_t *id, database *db, const arguments *args, job_reuse reuse)
{
    job j = {0};
    FILE *lines = NULL;
    *db = (database){0};
    int status = read_job(&j, &lines, args);
    if (status == EXIT_OK)
        status = request_enqueue(db, &j, lines, args, reuse);
    *id = j.id;
    if (lines)
        fclose(lines);
    job_clear(&j);
    return status;
}

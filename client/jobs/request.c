#include "client/jobs/request.h"

#include "client/jobs/staging.h"
#include "core/search/index/sims/coset.h"
#include "core/word/words.h"
#include "schema/job/admit.h"
#include "schema/program/amount.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

const option job_options[] = {
    {"rank", "R", "the free group's rank (default: the highest generator used, else 2)"},
    {"length", "K", "words: the longest generator; random: the length of each"},
    {"generators", "M", "words: at most so many (default: any number); random: so many"},
    {"max-index", "N", "index: the greatest index, up to 255"},
    {"min-index", "N", "index: the least index (default: 1)"},
    {"relators", "W,...", "index: the subgroups of the group with these relators"},
    {"normal", NULL, "index: normal subgroups only"},
    {"samples", "S", "random: how many subgroups to draw"},
    {"seed", "X", "random: the same seed gives the same samples (default: 0)"},
    {"alphabet", "NAMES", "the generators' names in relators or a list, as in s,t"},
    {"up-to-conjugacy", NULL, "keep one representative of each conjugacy class"},
    {"finite-index", NULL, "keep only subgroups of finite index"},
    {"count-only", NULL, "keep the totals, and no subgroups"},
    {"shard", "I/N", "compute only part I, from 0, of N disjoint parts"},
    {"name", "TEXT", "a name for the job"},
    {"priority", "P", "jobs of higher priority run first (default: 0)"},
    {"force", NULL, "start even if the job looks too large"},
    {0}};

static bool copy_option(char **copy, const arguments *args, const char *name,
                        stallings_error *error)
{
    const char *text = options_text(args, name);
    if (!text || !*text)
        return true;
    *copy = strdup(text);
    return *copy || error_false(error, "out of memory");
}

static bool read_shard(census_spec *spec, const char *text, stallings_error *error)
{
    if (!text)
        return true;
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

static bool read_fields(census_spec *spec, const arguments *args, stallings_error *error)
{
    for (const spec_field *f = spec_fields; f->column; f++) {
        int64_t value = 1;
        if (!f->option || !options_flag(args, f->option))
            continue;
        if (!f->is_flag && !options_integer(&value, args, f->option, f->min, f->max, error))
            return false;
        if (!spec_set(spec, f, value, SPEC_OPTIONS, error))
            return false;
    }
    return true;
}

static bool read_options(job *j, const arguments *args, stallings_error *error)
{
    census_spec *spec = &j->spec;
    j->force = options_flag(args, "force");
    if (!spec_set_kind(spec, args->operands[0], error))
        return false;
    j->has_list = census_kinds[spec->kind].reads_inputs;
    if (j->has_list && args->operand_count < 2)
        return error_false(error, "a job of kind list needs a FILE of subgroups, one to a line");
    if (!j->has_list && args->operand_count > 1)
        return error_false(error, "unexpected argument '%s'", args->operands[1]);
    return read_fields(spec, args, error) && read_shard(spec, options_text(args, "shard"), error) &&
           options_integer(&j->priority, args, "priority", INT64_MIN, INT64_MAX, error) &&
           copy_option(&j->name, args, "name", error) &&
           copy_option(&spec->relators, args, "relators", error) &&
           copy_option(&spec->alphabet, args, "alphabet", error);
}

/* GAP prints two relators as [u,v], and a paper means one commutator. */
static void say_how_a_pair_is_read(const census_spec *spec)
{
    const char *text = spec->relators + strspn(spec->relators, " \t\n$");
    stallings_words *words = NULL;
    if (*text == '[' && !strpbrk(text + 1, "['\"") &&
        coset_parse_relators(&words, spec, NULL) == STALLINGS_OK && words->count == 2)
        complain(EXIT_OK, "reading [u,v] as two relators; for their commutator, write Comm(u,v)");
    stallings_words_free(words);
}

static int read_job(job *j, FILE **lines, const arguments *args)
{
    stallings_error error;
    if (!read_options(j, args, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    int status =
        j->has_list ? stage_list(lines, j, args->operands[1], database_path(args)) : EXIT_OK;
    if (status != EXIT_OK)
        return status;
    j->is_sound = spec_complete(&j->spec, SPEC_OPTIONS, &error);
    if (j->is_sound && j->spec.relators)
        say_how_a_pair_is_read(&j->spec);
    return j->is_sound ? EXIT_OK : complain(EXIT_USAGE, "%s", error.message);
}

/* The id of an identical job that a daemon could go on with, or 0. */
static int64_t find_twin(bool *has_started, database *db, const job *j)
{
    int64_t id = 0;
    sqlite3_stmt *ids = sql_query(db,
                                  "SELECT id FROM jobs WHERE state IN ('queued', 'running', "
                                  "'paused') AND kind = ? ORDER BY progress DESC, id",
                                  sql_text(census_kinds[j->spec.kind].name));
    while (!id && sql_next(db, ids)) {
        job other;
        if (job_read(&other, db, sqlite3_column_int64(ids, 0)) && !other.merged_from &&
            job_equal(j, &other)) {
            id = other.id;
            *has_started = other.has_started;
        }
        job_clear(&other);
    }
    sqlite3_reset(ids);
    return id;
}

static void resume_twin(database *db, int64_t id, const job *j, const arguments *args)
{
    sql_run(db,
            "UPDATE jobs SET state = iif(state = 'paused', 'queued', state), force = force OR ?,"
            " name = coalesce(?, name), priority = coalesce(?, priority) WHERE id = ?",
            SQL_INT(j->force), sql_text(j->name),
            options_flag(args, "priority") ? SQL_INT(j->priority) : SQL_NULL, SQL_INT(id));
}

static void announce(int64_t id, const job *j, const census_plan *plan)
{
    buffer size = {0};
    plan_describe(&size, plan, &j->spec);
    if (!j->spec.count_only && plan->bytes >= 1e6)
        buffer_printf(&size, ", some %s if all are new", amount_of_bytes(plan->bytes).text);
    complain(EXIT_OK, "job %" PRId64 " is queued; expect %s", id, buffer_text(&size));
    buffer_clear(&size);
}

static int enqueue(int64_t *id, database *db, const job *j, FILE *lines, const arguments *args,
                   bool may_resume)
{
    const char *path = database_path(args);
    bool exists = access(path, F_OK) == 0;
    bool has_started = false;
    if (exists && database_open(db, path, DATABASE_CREATE) && may_resume)
        find_twin(&has_started, db, j);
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
    int64_t twin = may_resume ? find_twin(&has_started, db, j) : 0;
    *id = twin ? twin : job_insert(db, j);
    if (twin)
        resume_twin(db, twin, j, args);
    else if (lines)
        staged_insert(db, *id, lines);
    if (!sql_commit(db))
        return database_conclude(db);
    if (twin)
        complain(EXIT_OK, "resuming job %" PRId64 ", which is the same job unfinished", twin);
    else
        announce(*id, j, &plan);
    return EXIT_OK;
}

int request_queue(int64_t *id, database *db, const arguments *args, bool may_resume)
{
    job j = {0};
    FILE *lines = NULL;
    *db = (database){0};
    int status = read_job(&j, &lines, args);
    if (status == EXIT_OK)
        status = enqueue(id, db, &j, lines, args, may_resume);
    if (lines)
        fclose(lines);
    job_clear(&j);
    return status;
}

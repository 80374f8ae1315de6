/* run and wait. */
#include "client/common/families.h"
#include "client/jobs/follow.h"
#include "client/jobs/request.h"
#include "client/jobs/totals.h"
#include "schema/database/lock.h"
#include "schema/job/groups.h"
#include "schema/program/programs.h"

#include <signal.h>

static int follow(job *j, database *db, own_daemon *e, int format)
{
    int status = follow_job(j, db, e);
    if (e)
        own_daemon_stop(e);
    if (status == EXIT_OK || (format == FORMAT_JSON && job_has_only_stopped_groups(j, db)))
        totals_print(db, j, format);
    return status == EXIT_OK ? database_conclude(db) : status;
}

static int run(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    int64_t workers = 0;
    stallings_error error;
    if (format < 0)
        return EXIT_USAGE;
    if (!options_integer(&workers, args, "workers", 1, MAX_LOCAL_WORKERS, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    complain_only_of_errors(options_flag(args, "quiet"));
    database db;
    job j = {0};
    void (*on_closed_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    int status = request_queue(&j.id, &db, args, REUSE_UNFINISHED);
    if (status == EXIT_OK && workers && lock_holder(&db))
        complain(EXIT_OK, "a daemon already serves %s, with its own number of workers", db.path);
    signal(SIGPIPE, on_closed_pipe);
    if (status == EXIT_OK)
        status = follow(&j, &db, &(own_daemon){options_text(args, "workers")}, format);
    job_clear(&j);
    database_close(&db);
    return status;
}

static int wait_for_job(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    database db;
    job j;
    int status = job_open(&db, &j, args, DATABASE_READ);
    if (status == EXIT_OK)
        status = follow(&j, &db, NULL, format);
    job_clear(&j);
    database_close(&db);
    return status;
}

static const option run_options[] = {
    {"workers", "N", "worker processes (default: one for each CPU)"},
    {"quiet", NULL, "no notes or lines of progress, only errors"},
    {0}};

const command run_commands[] = {
    {{.name = "stallings run",
      .operands = "JOB",
      .min_operands = 1,
      .max_operands = 2,
      .summary = "Compute a census and print its totals",
      .details = JOB_HELP
      "\n\nIt uses the daemon that serves the database, or starts one for the time it needs.\n"
      "Interrupted, the same command resumes where it was.",
      .example = "stallings run index --rank 2 --max-index 7 --up-to-conjugacy",
      .groups = {job_flags, request_options, run_options, database_option, format_option}},
     run},
    {{.name = "stallings wait",
      .operands = "ID",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Wait for a job to end, and print its totals",
      .details = "It starts no daemon. The exit status is 1 if the job fails or is cancelled.",
      .example = "stallings wait 1",
      .groups = {database_option, format_option}},
     wait_for_job},
    {.run = NULL}};

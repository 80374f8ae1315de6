/* status: the jobs, the daemon and its workers, as of one moment. */
#include "client/common/answer.h"
#include "client/common/families.h"
#include "client/common/named_job.h"
#include "client/jobs/group_lines.h"
#include "client/jobs/meter.h"
#include "client/jobs/totals.h"
#include "schema/database/lock.h"
#include "schema/database/pace.h"
#include "schema/database/workers.h"
#include "schema/job/steering.h"
#include "schema/program/amount.h"
#include "schema/program/log.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_JOBS = 16, JOBS_OF_MANY = 8 };

/* Ends the line, and keeps others' text from doing so earlier. */
static void print_line(buffer *line)
{
    if (*buffer_text(line))
        make_printable(line->data);
    puts(buffer_text(line));
    buffer_clear(line);
}

static void print_job(database *db, const job *j, bool is_served)
{
    printf("%4" PRId64 "  %-9s  ", j->id, job_states[j->state]);
    job_print_title(j);
    printf("\n%17s", "");
    buffer line = {0};
    if (j->state == JOB_DONE)
        buffer_printf(&line, "%s %s, in %s", amount_exact(j->total).text,
                      spec_counted_after(&j->spec, j->total), amount_of_seconds(j->seconds).text);
    else
        describe_standing(&line, db, j, is_served);
    if (j->state == JOB_RUNNING && is_served)
        buffer_printf(&line, "; workers: %" PRId64, workers_count(db, j->id));
    if (j->priority && j->state <= JOB_PAUSED)
        buffer_printf(&line, "; priority %" PRId64, j->priority);
    if (j->error && j->state == JOB_FAILED && !job_has_only_stopped_groups(j, db))
        buffer_printf(&line, "; %s", j->error);
    print_line(&line);
}

static void print_daemon(database *db, pid_t daemon)
{
    if (daemon)
        printf("A daemon (pid %d) serves %s; workers: %" PRId64 "\n", daemon, db->path,
               workers_count(db, 0));
    else
        printf("No daemon serves %s.\n", db->path);
    for (sqlite3_stmt *hosts = workers_by_host(db); daemon && sql_next(db, hosts);)
        printf("  %s\n", sql_column_text(hosts, 0));
    for (sqlite3_stmt *sick = workers_set_aside(db); daemon && sql_next(db, sick);)
        printf("  %s\n", sql_column_text(sick, 0));
    double log = database_log_bytes(db);
    if (log > PACE_LARGE_LOG_BYTES)
        printf(
            "Its write-ahead log (WAL) holds %s: a reader left open keeps it from being emptied.\n",
            amount_of_bytes(log).text);
}

static void print_daemon_json(database *db, pid_t daemon)
{
    sqlite3_stmt *workers = workers_as_json(db);
    if (daemon && sql_next(db, workers)) {
        printf("{\"daemon\":%d,\"workers\":", daemon);
        print_as_utf8(sql_column_text(workers, 0));
    } else {
        fputs("{\"daemon\":null,\"workers\":[]", stdout);
    }
    fputs(",\"jobs\":[", stdout);
    sqlite3_reset(workers);
}

static void print_jobs_left_out(database *db, int64_t shown)
{
    buffer states = {0};
    int64_t all = 0;
    for (sqlite3_stmt *counts = jobs_by_state(db); sql_next(db, counts);
         all += sqlite3_column_int64(counts, 1))
        buffer_printf(&states, "%s%s %s", all ? ", " : "",
                      amount_exact(sqlite3_column_int64(counts, 1)).text,
                      sql_column_text(counts, 0));
    printf("\nThese are %" PRId64 " of %s jobs (%s); --all shows every one.\n", shown,
           amount_exact(all).text, buffer_text(&states));
    buffer_clear(&states);
}

static void print_all(database *db, int format, bool shows_all)
{
    pid_t daemon = lock_holder(db);
    bool json = format == FORMAT_JSON;
    (json ? print_daemon_json : print_daemon)(db, daemon);
    int64_t count = 0;
    for (sqlite3_stmt *some = jobs_list(db, MOST_JOBS + 1); sql_next(db, some);)
        count++;
    shows_all |= json || count <= MOST_JOBS;
    sqlite3_stmt *ids = jobs_list(db, shows_all ? INT64_MAX : JOBS_OF_MANY);
    for (bool is_first = true; sql_next(db, ids); is_first = false) {
        job j;
        job_read(&j, db, sqlite3_column_int64(ids, 0));
        if (json) {
            fputs(is_first ? "" : ",", stdout);
            job_print_json(db, &j, false);
        } else {
            fputs(is_first ? "\n" : "", stdout);
            print_job(db, &j, daemon);
        }
        job_clear(&j);
    }
    fputs(json ? "]}\n" : "", stdout);
    if (!shows_all)
        print_jobs_left_out(db, JOBS_OF_MANY);
}

static int status_of_all(database *db, const arguments *args, int format)
{
    if (database_open(db, database_path(args), DATABASE_READ)) {
        sql_begin_reading(db);
        print_all(db, format, options_flag(args, "all"));
        sql_commit(db);
    }
    return database_conclude(db);
}

static int status_of_one(database *db, const arguments *args, int format)
{
    job j;
    int status = job_open(db, &j, args, DATABASE_READ);
    if (status == EXIT_OK && format == FORMAT_TEXT)
        print_job(db, &j, lock_holder(db));
    if (status == EXIT_OK && format == FORMAT_TEXT && j.state != JOB_DONE)
        groups_print_stopped(stdout, "                 ", db, &j);
    if (status == EXIT_OK && format == FORMAT_TEXT && j.state == JOB_DONE)
        putchar('\n');
    if (status == EXIT_OK && (format == FORMAT_JSON || j.state == JOB_DONE))
        totals_print(db, &j, format);
    job_clear(&j);
    return status == EXIT_OK ? database_conclude(db) : status;
}

static int show_status(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    database db;
    int status = (args->operand_count ? status_of_one : status_of_all)(&db, args, format);
    database_close(&db);
    return status;
}

static const option status_options[] = {{"all", NULL, "list every job, however many there are"},
                                        {0}};

const command status_commands[] = {
    {{.name = "stallings status",
      .operands = "[ID]",
      .max_operands = 1,
      .summary = "Show the jobs and workers, or one job",
      .details =
          "A running job shows its progress, rate and time left; one that is done, its totals.",
      .example = "stallings status --format json",
      .groups = {status_options, database_option, format_option}},
     show_status},
    {.run = NULL}};

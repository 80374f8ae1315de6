/* stallings verify: audits one snapshot of a database, and prints what is damaged. */
#include "client/common/families.h"
#include "client/common/named_job.h"
#include "client/common/quoting.h"
#include "client/verify/database.h"
#include "client/verify/job.h"
#include "schema/database/read_only.h"
#include "schema/program/amount.h"

#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>

typedef struct {
    database *db;
    bool json;
    findings findings;
    buffer jobs; /* what is printed of each */
    int64_t subgroups, inputs;
} verification;

/* A table that cannot be read is damage, and the others may still be read. */
static void note_failure(verification *v, int64_t job_id)
{
    if (v->db->failed)
        findings_note(&v->findings, job_id, "cannot be checked: %s", v->db->error.message);
    v->db->failed = false;
}

static void list_job_as_json(buffer *out, const audit *a, bool sound)
{
    buffer_printf(out,
                  "%s{\"id\":%" PRId64 ",\"state\":\"%s\",\"sound\":%s,\"subgroups\":%" PRId64
                  ",\"inputs\":%" PRId64 ",\"certified\":%s}",
                  out->size ? "," : "", a->job->id, job_states[a->job->state],
                  sound ? "true" : "false", a->subgroups, a->inputs,
                  sound && a->job->certificate ? "true" : "false");
}

static void list_job(buffer *out, const audit *a, bool sound)
{
    const job *j = a->job;
    buffer_printf(out, "job %" PRId64 " (%s): %s", j->id, job_states[j->state],
                  !sound                 ? "DAMAGED"
                  : j->state == JOB_DONE ? "sound"
                                         : "sound so far");
    if (a->subgroups || !j->spec.count_only)
        buffer_printf(out, "; %s: %s",
                      j->spec.packed                     ? "subgroups decoded"
                      : j->spec.kind == CENSUS_QUOTIENTS ? "quotients rebuilt"
                                                         : "subgroups refolded",
                      amount_exact(a->subgroups).text);
    if (a->inputs)
        buffer_printf(out, "; inputs refolded: %s", amount_exact(a->inputs).text);
    else if (j->spec.count_only)
        buffer_add_text(out, "; it keeps only totals, which were not counted again");
    if (sound && j->certificate)
        buffer_printf(out, "\n  %s", j->certificate);
    buffer_add_text(out, "\n");
}

static void verify_job(verification *v, int64_t id)
{
    job j;
    audit a = {v->db, &j, &v->findings};
    int64_t before = v->findings.count;
    bool exists = job_read(&j, v->db, id);
    if (exists)
        audit_job(&a);
    note_failure(v, id);
    if (exists)
        (v->json ? list_job_as_json : list_job)(&v->jobs, &a, v->findings.count == before);
    v->subgroups += a.subgroups;
    v->inputs += a.inputs;
    job_clear(&j);
}

static void verify_all(verification *v)
{
    sqlite3_stmt *ids = stored_jobs(v->db, 0);
    while (sql_next(v->db, ids))
        verify_job(v, sqlite3_column_int64(ids, 0));
    note_failure(v, 0);
    audit a = {v->db, NULL, &v->findings};
    audit_ownership(&a);
    v->subgroups += a.subgroups;
    note_failure(v, 0);
}

typedef struct {
    const char *path;
    findings findings;
    const char *obstacle;
} file_check;

static void *check_file(void *context)
{
    file_check *check = context;
    check->obstacle = audit_file(&check->findings, check->path);
    return NULL;
}

/* `only` is one job, or NULL for all. Returns what makes the findings worthless, or NULL. */
static const char *verify(verification *v, const job *only)
{
    file_check check = {v->db->path};
    pthread_t thread;
    bool is_beside = pthread_create(&thread, NULL, check_file, &check) == 0;
    sql_begin_reading(v->db);
    audit_schema(&(audit){v->db, NULL, &v->findings});
    note_failure(v, 0);
    if (only)
        verify_job(v, only->id);
    else
        verify_all(v);
    sql_commit(v->db);
    if (is_beside)
        pthread_join(thread, NULL);
    else
        check_file(&check);
    findings_put_first(&v->findings, &check.findings);
    return check.obstacle ? check.obstacle : read_only_obstacle(v->db->handle);
}

static void print_json_string(const char *text)
{
    buffer quoted = {0};
    quote_for_json(&quoted, span_of_text(text));
    fputs(buffer_text(&quoted), stdout);
    buffer_clear(&quoted);
}

static void print_json(verification *v)
{
    printf("{\"sound\":%s,\"subgroups\":%" PRId64 ",\"inputs\":%" PRId64
           ",\"jobs\":[%s],\"problem_count\":%" PRId64 ",\"problems\":[",
           v->findings.count ? "false" : "true", v->subgroups, v->inputs, buffer_text(&v->jobs),
           v->findings.count);
    const finding *f = NULL;
    for (size_t i = 0; (f = findings_at(&v->findings, i)); i++) {
        fputs(i ? ",{" : "{", stdout);
        if (f->job_id)
            printf("\"job\":%" PRId64 ",", f->job_id);
        if (f->noun)
            printf("\"%s\":%" PRId64 ",", f->noun, f->number);
        fputs("\"message\":", stdout);
        print_json_string(f->what.message);
        putchar('}');
    }
    puts("]}");
}

static void print_text(verification *v)
{
    fputs(buffer_text(&v->jobs), stdout);
    buffer line = {0};
    size_t shown = 0;
    for (const finding *f; (f = findings_at(&v->findings, shown)); shown++) {
        buffer_reset(&line);
        finding_describe(&line, f);
        printf("damage: %s\n", buffer_text(&line));
    }
    buffer_clear(&line);
    int64_t count = v->findings.count;
    if (count == 0)
        puts("No damage found.");
    else if (count == (int64_t)shown)
        printf("Damaged: %s problem%s.\n", amount_exact(count).text, count == 1 ? "" : "s");
    else
        printf("Damaged: %s problems, of which %zu are shown.\n", amount_exact(count).text, shown);
}

static int run_verify(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    database db = {0};
    job only = {0};
    verification v = {&db, format == FORMAT_JSON};
    int status = EXIT_OK;
    if (args->operand_count)
        status = job_open(&db, &only, args, DATABASE_READ);
    else if (!database_open(&db, database_path(args), DATABASE_READ) && db.misused)
        status = database_conclude(&db);
    const char *obstacle = read_only_obstacle(db.handle);
    if (db.failed && !db.misused)
        note_failure(&v, 0);
    else if (status == EXIT_OK)
        obstacle = verify(&v, args->operand_count ? &only : NULL);
    if (obstacle) {
        status = complain(EXIT_USAGE, "%s was not checked: %s", db.path, obstacle);
    } else if (v.findings.count) {
        status = EXIT_FAILED;
        signal(SIGPIPE, SIG_IGN); /* a closed pipe must not turn this into success */
    }
    if (status != EXIT_USAGE)
        (v.json ? print_json : print_text)(&v);
    buffer_clear(&v.jobs);
    buffer_clear(&v.findings.kept);
    job_clear(&only);
    database_close(&db);
    return status;
}

const command verify_commands[] = {
    {{.name = "stallings verify",
      .operands = "[ID]",
      .max_operands = 1,
      .summary = "Check a database, or one job in it, for damage",
      .details =
          "Refolds the stored subgroups and inputs, and checks every column, each job's\n"
          "conditions, totals and certificate, and the file itself. It changes nothing, and\n"
          "may run beside a daemon. The exit status is 1 if it finds damage.",
      .example = "stallings verify --db census.db",
      .groups = {format_option, database_option}},
     run_verify},
    {.run = NULL}};

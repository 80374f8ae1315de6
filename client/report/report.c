/* stallings report: makes the page from one snapshot, and saves it where it can do no harm. */
#include "client/report/page.h"

#include "client/common/families.h"
#include "client/common/named_job.h"
#include "schema/inspect/results.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The absolute name, links resolved, of a file that need not exist. Sets errno if it fails. */
static bool resolve(char file[PATH_MAX], const char *path)
{
    if (realpath(path, file))
        return true;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    if (errno != ENOENT || !realpath(dirname(copy), file))
        return false;
    size_t size = strlen(file);
    const char *slash = strrchr(path, '/');
    errno = ENAMETOOLONG;
    return (size_t)snprintf(file + size, PATH_MAX - size, "%s%s", size > 1 ? "/" : "",
                            slash ? slash + 1 : path) < PATH_MAX - size;
}

static bool starts_like_database(const char *file)
{
    static const char magic[] = "SQLite format 3";
    char start[sizeof magic] = {0};
    struct stat info;
    FILE *in = stat(file, &info) == 0 && S_ISREG(info.st_mode) ? fopen(file, "rb") : NULL;
    if (!in)
        return false;
    bool has_magic = fread(start, sizeof start, 1, in) && memcmp(start, magic, sizeof magic) == 0;
    fclose(in);
    return has_magic;
}

/* Whether it is any database, or a file that goes with one. No database may be open. */
static bool belongs_to_database(const char *file)
{
    static const char *const suffixes[] = {"", "-wal", "-shm", "-journal", "-lock", "-socket"};
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        char stem[PATH_MAX];
        int size = (int)strlen(file) - (int)strlen(suffixes[i]);
        if (size <= 0 || strcmp(file + size, suffixes[i]) != 0)
            continue;
        snprintf(stem, sizeof stem, "%.*s", size, file);
        if (starts_like_database(stem))
            return true;
    }
    return false;
}

static bool write_file(const char *file, const char *mode, const buffer *page)
{
    FILE *out = fopen(file, mode);
    bool written = out && file_sink(out, page->data, page->size);
    return out && fclose(out) == 0 && written;
}

/* An older report stays until the new one is complete. */
static bool replace_file(const char *file, const buffer *page)
{
    char draft[PATH_MAX + 32];
    snprintf(draft, sizeof draft, "%s.%d.part", file, (int)getpid());
    if (write_file(draft, "wx", page) && rename(draft, file) == 0)
        return true;
    int cause = errno;
    unlink(draft);
    errno = cause;
    return false;
}

static int save(const char *path, const buffer *page)
{
    if (strcmp(path, "-") == 0) {
        file_sink(stdout, page->data, page->size);
        return EXIT_OK;
    }
    struct stat info;
    char file[PATH_MAX];
    bool is_special = stat(path, &info) == 0 && !S_ISREG(info.st_mode);
    if (is_special && S_ISDIR(info.st_mode))
        return complain(EXIT_USAGE, "--output %s is a folder; name a file", path);
    if (!is_special && !resolve(file, path))
        return complain(EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
    if (!is_special && belongs_to_database(file))
        return complain(EXIT_USAGE, "--output %s would overwrite a database; name another file",
                        path);
    if (is_special ? write_file(path, "w", page) : replace_file(file, page))
        return EXIT_OK;
    return complain(EXIT_FAILED, "cannot write %s: %s", path, strerror(errno));
}

static int make_page(buffer *page, database *db, job *j)
{
    int status = job_read_in_snapshot(db, j);
    if (status != EXIT_OK)
        return status;
    report_page(page, db, j);
    if (page->failed)
        sql_fail_because(db, "out of memory");
    return database_conclude(db);
}

static int run_report(const arguments *args)
{
    const char *path = options_text(args, "output");
    if (!path || !*path)
        return complain(EXIT_USAGE, "report needs --output FILE, or --output - for stdout");
    database db = {0};
    job j = {0};
    buffer page = {0};
    results_enable_packed();
    int status = job_open(&db, &j, args, DATABASE_READ);
    if (status == EXIT_OK)
        status = make_page(&page, &db, &j);
    database_close(&db);
    if (status == EXIT_OK)
        status = save(path, &page);
    if (status == EXIT_OK && j.state != JOB_DONE)
        complain(EXIT_OK, "the job is not done, and the report says so");
    job_clear(&j);
    buffer_clear(&page);
    return status;
}

static const option report_options[] = {{"output", "FILE", "the page to write; - is stdout"}, {0}};

const command report_commands[] = {
    {{.name = "stallings report",
      .operands = "ID",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Write a job's report as one HTML page",
      .details = "The page has the job, its certificate, its totals by index, rank or invariant,\n"
                 "and a few graphs, which Graphviz draws. It needs no other file and no network.",
      .example = "stallings report 1 --output census.html",
      .groups = {report_options, database_option}},
     run_report},
    {.run = NULL}};

#include "client/jobs/staging.h"

#include "client/command/command.h"
#include "core/census/row.h"
#include "core/search/inputs/inputs.h"
#include "core/word/parse/list_file.h"
#include "core/word/parse/parse.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <unistd.h>

typedef struct {
    int64_t line, size;
} heading;

typedef struct {
    FILE *staged;
    job *job;
    int64_t entries;
    int64_t overlong_line;
} staging;

/* Beside the database if possible, since the temporary folder may be memory. */
static FILE *open_staging_file(const char *database_path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", database_path);
    int descriptor = open(dirname(copy), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    return descriptor >= 0 ? fdopen(descriptor, "w+") : tmpfile();
}

static bool take_entry(void *context, int64_t line, const char *text, size_t size)
{
    staging *s = context;
    census_spec *spec = &s->job->spec;
    if (size > ROW_MAX_TEXT) {
        s->overlong_line = line;
        return false;
    }
    s->job->list_digest = job_list_digest(s->job->list_digest, line, (span){text, size});
    if (!input_is_dealt(spec, s->entries++))
        return true;
    spec->input_count++;
    spec->input_size += (int64_t)size;
    spec->last_line = line;
    return fwrite(&(heading){line, (int64_t)size}, sizeof(heading), 1, s->staged) == 1 &&
           fwrite(text, 1, size, s->staged) == size;
}

static int scan(staging *s, FILE *in, const char *name)
{
    census_spec *spec = &s->job->spec;
    int ambient_rank = (int)spec->ambient_rank;
    stallings_error error;
    stallings_status status =
        list_file_scan(&ambient_rank, in, spec->alphabet, take_entry, s, &error);
    spec->ambient_rank = ambient_rank;
    if (s->overlong_line)
        return complain(EXIT_USAGE, "%s:%" PRId64 ": the line is over the limit of %d MiB", name,
                        s->overlong_line, ROW_MAX_TEXT >> 20);
    if (ferror(s->staged) || fflush(s->staged) != 0)
        return complain(EXIT_FAILED, "cannot keep a copy of %s: %s", name, strerror(errno));
    if (status == STALLINGS_OK)
        return s->entries ? EXIT_OK : complain(EXIT_USAGE, "%s holds no subgroups", name);
    buffer described = {0};
    parse_error_describe(&described, name, &error);
    complain(EXIT_USAGE, "%s", buffer_text(&described));
    buffer_clear(&described);
    return status == STALLINGS_NO_MEMORY ? EXIT_FAILED : EXIT_USAGE;
}

int stage_list(FILE **staged, job *j, const char *path, const char *database_path)
{
    bool is_stdin = strcmp(path, "-") == 0 || strcmp(path, "@-") == 0;
    FILE *in = is_stdin ? stdin : fopen(path, "rbe");
    if (!in)
        return complain(EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    *staged = open_staging_file(database_path);
    int status = *staged
                     ? scan(&(staging){*staged, j}, in, is_stdin ? "standard input" : path)
                     : complain(EXIT_FAILED, "cannot make a temporary file: %s", strerror(errno));
    if (!is_stdin)
        fclose(in);
    return status;
}

void staged_insert(database *db, int64_t id, FILE *staged)
{
    rewind(staged);
    buffer text = {0};
    for (heading h; !db->failed && fread(&h, sizeof h, 1, staged) == 1;) {
        size_t size = (size_t)h.size;
        char *room = buffer_reserve(&text, size);
        if (!room || fread(room, 1, size, staged) != size)
            break;
        sql_run(db, "INSERT INTO job_inputs VALUES (?, ?, ?, NULL)", SQL_INT(id), SQL_INT(h.line),
                SQL_SPAN(((span){room, size})));
    }
    if (!feof(staged))
        sql_fail_because(db, "cannot read the list's copy back: %s", strerror(errno));
    buffer_clear(&text);
}

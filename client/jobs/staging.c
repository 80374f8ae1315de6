#include "client/jobs/staging.h"

#include "client/common/command.h"
#include "core/group/presentation/group_file.h"
#include "core/search/inputs/inputs.h"
#include "core/word/parse/list_file.h"
#include "core/word/parse/parse.h"
#include "core/word/text/lines.h"
#include "schema/job/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>

enum { MOST_NOTES = 5, MOST_GROUP_OPTIONS = 8 };

typedef struct {
    int64_t line, ambient_rank;
    size_t text_size, name_size, options_size;
} heading;

typedef struct {
    FILE *staged;
    job *job;
    const char *source;
    int64_t entries, notes;
    const char *own[MOST_GROUP_OPTIONS + 1]; /* the columns of --per-group, in order of name */
    buffer options;                          /* of the group at hand */
    stallings_error fault;                   /* of an entry that the scan itself passed */
} staging;

/* Beside the database if possible, since the temporary folder may be memory. */
FILE *stage_open(const char *database_path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", database_path);
    int descriptor = open(dirname(copy), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    return descriptor >= 0 ? fdopen(descriptor, "w+") : tmpfile();
}

bool stage_line(FILE *staged, job *j, census_line line, span name)
{
    lines_note(j, line, name, true);
    return fwrite(&(heading){line.line, line.ambient_rank, line.text.size, name.size,
                             line.options.size},
                  sizeof(heading), 1, staged) == 1 &&
           (!line.text.size || file_sink(staged, line.text.data, line.text.size)) &&
           (!name.size || file_sink(staged, name.data, name.size)) &&
           (!line.options.size || file_sink(staged, line.options.data, line.options.size));
}

static bool is_short_enough(staging *s, int64_t line, size_t size)
{
    if (size > ROW_MAX_TEXT) {
        error_format(&s->fault, "the line is over the limit of %d MiB", ROW_MAX_TEXT >> 20);
        s->fault.line = line;
    }
    return size <= ROW_MAX_TEXT;
}

static bool take_entry(void *context, int64_t line, const char *text, size_t size)
{
    staging *s = context;
    census_line entry = {.line = line, .text = {text, size}};
    if (!is_short_enough(s, line, size))
        return false;
    if (input_is_dealt(&s->job->spec, s->entries++))
        return stage_line(s->staged, s->job, entry, (span){0});
    lines_note(s->job, entry, (span){0}, false);
    return true;
}

static void pass_on_notes(staging *s, int64_t line, const char *notes)
{
    static const char ignoring[] = "reading the groups, and ignoring these"; /* is never left out */
    for (size_t size; notes && (size = strcspn(notes, "\n")); notes += size + (notes[size] != '\0'))
        if (strncmp(notes, ignoring, strlen(ignoring)) == 0 || ++s->notes <= MOST_NOTES)
            complain(EXIT_OK, "%.*s (%s:%" PRId64 ")", (int)size, notes, s->source, line);
}

static bool stage_group(staging *s, const listed_group *group, const char *relators)
{
    const census_spec *spec = &s->job->spec;
    if (!is_short_enough(s, group->line, strlen(relators)))
        return false;
    buffer_reset(&s->options);
    for (int k = 0; s->own[k]; k++)
        if (*group->cells[k])
            group_option_put(&s->options, s->own[k], span_of_text(group->cells[k]));
    if (census_filters(spec) && !spec_check_group(spec, group->ambient_rank, relators,
                                                  span_of(&s->options), SPEC_OPTIONS, &s->fault)) {
        s->fault.line = group->line;
        return false;
    }
    s->entries++;
    pass_on_notes(s, group->line, group->notes);
    return !s->options.failed &&
           stage_line(s->staged, s->job,
                      (census_line){group->line, group->ambient_rank, span_of_text(relators),
                                    span_of(&s->options)},
                      span_of_text(group->name));
}

static bool has_own_words(const census_spec *spec)
{
    return census_option_varies(spec, "containing") || census_option_varies(spec, "excluding") ||
           census_option_varies(spec, "cycles") || census_option_varies(spec, "up_to");
}

/* The words of a condition are in each group's own generators, whose names must then be kept. And a
 * group that declared none would be read in the job's alphabet again. */
static bool take_group(void *context, const listed_group *group)
{
    staging *s = context;
    const census_spec *spec = &s->job->spec;
    const presentation *p = group->as_read;
    bool needs_names = (spec->containing || spec->excluding || spec->cycles || spec->up_to ||
                        has_own_words(spec)) &&
                       presentation_has_own_names(p);
    if (!needs_names && !spec->alphabet)
        return stage_group(s, group, group->relators);
    buffer named = {0};
    (needs_names ? presentation_write_named : presentation_write)(&named, p);
    const char *relators = buffer_text(&named);
    bool ok = !named.failed && stage_group(s, group, relators);
    buffer_clear(&named);
    return ok;
}

/* The first line gives the rank, if nothing else has. */
static stallings_status take_permutations(staging *s, int64_t line, span text,
                                          stallings_error *error)
{
    census_spec *spec = &s->job->spec;
    stallings_subgroup *h = NULL;
    permutation_traits traits = {0};
    stallings_status status = inputs_read_permutations(&h, &traits, spec, text, error);
    if (status != STALLINGS_OK) {
        error->line = line;
        return status;
    }
    spec->ambient_rank = stallings_subgroup_ambient_rank(h);
    if (traits.is_triple && !s->notes)
        pass_on_notes(s, line, PERMUTATIONS_TRIPLE_NOTE);
    stallings_subgroup_free(h);
    return take_entry(s, line, text.data, text.size) ? STALLINGS_OK : STALLINGS_IO;
}

static stallings_status scan_permutations(staging *s, FILE *in, stallings_error *error)
{
    line_splitter lines = {{in}, .most = ROW_MAX_TEXT};
    buffer line = {0};
    stallings_status status = STALLINGS_OK;
    for (; status == STALLINGS_OK && lines_next(&line, &lines, error); buffer_reset(&line)) {
        const char *text = buffer_text(&line);
        const char *comment = memchr(text, '#', line.size);
        span entry = {text, comment ? (size_t)(comment - text) : line.size};
        while (entry.size && strchr(" \t,;", text[entry.size - 1]))
            entry.size--;
        if (entry.size)
            status = take_permutations(s, lines.number, entry, error);
    }
    status = status == STALLINGS_OK ? lines.status : status;
    lines_clear(&lines);
    buffer_clear(&line);
    return status;
}

static stallings_status scan(staging *s, FILE *in, stallings_error *error)
{
    census_spec *spec = &s->job->spec;
    int ambient_rank = (int)spec->ambient_rank;
    const char **own = s->own;
    for (const group_option *o = group_options; o->column; o++)
        if (census_option_varies(spec, o->column))
            *own++ = o->column;
    if (spec->has_groups)
        return group_file_scan_columns(in, ambient_rank, spec->alphabet, s->own, take_group, s,
                                       error);
    if (spec->permutations)
        return scan_permutations(s, in, error);
    stallings_status status =
        list_file_scan(&ambient_rank, in, spec->alphabet, take_entry, s, error);
    spec->ambient_rank = ambient_rank;
    return status;
}

static int read_file(staging *s, FILE *in)
{
    stallings_error error;
    stallings_status status = scan(s, in, &error);
    buffer_clear(&s->options);
    if (ferror(s->staged) || fflush(s->staged) != 0)
        return complain(EXIT_FAILED, "cannot keep a copy of %s: %s", s->source, strerror(errno));
    if (s->notes > MOST_NOTES)
        complain(EXIT_OK, "reading %s gave %" PRId64 " more such notes", s->source,
                 s->notes - MOST_NOTES);
    if (status == STALLINGS_OK)
        return s->entries ? EXIT_OK : complain(EXIT_USAGE, "%s holds no subgroups", s->source);
    buffer described = {0};
    parse_error_describe(&described, s->source, s->fault.line ? &s->fault : &error);
    complain(EXIT_USAGE, "%s", buffer_text(&described));
    buffer_clear(&described);
    return status == STALLINGS_NO_MEMORY ? EXIT_FAILED : EXIT_USAGE;
}

int stage_lines(FILE **staged, job *j, const char *path, const char *database_path)
{
    bool is_stdin = strcmp(path, "-") == 0 || strcmp(path, "@-") == 0;
    FILE *in = is_stdin ? stdin : fopen(path, "rbe");
    if (!in)
        return complain(EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    *staged = stage_open(database_path);
    int status = *staged
                     ? read_file(&(staging){*staged, j, is_stdin ? "standard input" : path}, in)
                     : complain(EXIT_FAILED, "cannot make a temporary file: %s", strerror(errno));
    if (!is_stdin)
        fclose(in);
    return status;
}

bool staged_next(census_line *line, span *name, buffer *memory, FILE *staged)
{
    heading h;
    if (fread(&h, sizeof h, 1, staged) != 1)
        return false;
    size_t size = h.text_size + h.name_size + h.options_size;
    char *room = buffer_reserve(memory, size + 1);
    if (!room || fread(room, 1, size, staged) != size)
        return false;
    *line = (census_line){h.line,
                          h.ambient_rank,
                          {room, h.text_size},
                          {room + h.text_size + h.name_size, h.options_size}};
    *name = (span){room + h.text_size, h.name_size};
    return true;
}

void staged_insert(database *db, const job *j, FILE *staged)
{
    rewind(staged);
    buffer memory = {0};
    census_line line;
    span name;
    while (!db->failed && staged_next(&line, &name, &memory, staged))
        lines_insert(db, j, line, name);
    if (!feof(staged))
        sql_fail_because(db, "cannot read the file's copy back: %s", strerror(errno));
    lines_insert_summary(db, j);
    buffer_clear(&memory);
}

/* The first lines show the format: an object makes it JSON, a header makes it a table, and
 * otherwise it has a group to each line or statement. */
#include "core/group/presentation/group_file.h"

#include "core/group/presentation/file/entry.h"
#include "core/group/presentation/file/json.h"
#include "core/group/presentation/presentation.h"

#include <string.h>

/* Takes the headings from every `step`th cell of the record at hand. */
static bool take_headings(group_scan *s, size_t step)
{
    s->columns = columns_of(&s->file, step);
    if (s->columns.has_twice)
        return entry_refuse(s, "presentation, relators, rank, generators or name is here twice");
    if (!columns_give_groups(&s->columns))
        return entry_refuse(s, "this object needs \"presentation\", or \"relators\" and \"rank\"");
    return roles_assign(s, step);
}

/* Most objects have the keys of the one before. */
static bool has_new_keys(group_scan *s)
{
    buffer_reset(&s->scratch);
    for (size_t i = 0; i < s->file.count; i += 2) {
        cell key = record_cell(&s->file, i);
        buffer_add(&s->scratch, record_text(&s->file, key), key.size + 1);
    }
    if (s->width && !s->scratch.failed &&
        span_compare(span_of(&s->scratch), span_of(&s->keys)) == 0)
        return false;
    buffer last = s->keys;
    s->keys = s->scratch;
    s->scratch = last;
    return true;
}

static bool read_object(group_scan *s)
{
    if (!json_split(&s->file, s->error))
        return false;
    if (s->file.count == 1)
        return entry_read_pair(s, 0, COLUMN_NONE);
    return (!has_new_keys(s) || take_headings(s, 2)) && entry_read(s);
}

/* Whether a cell of the line starts with a whole presentation in angle brackets. */
static bool has_group(const char *line)
{
    const char *start = strchr(line, '<');
    const char *end = start ? strchr(start, '>') : NULL;
    if (!end || (start > line && !is_among(start[-1], "\t,;\"")))
        return false;
    presentation p;
    bool found = !presentation_parse(&p, start, (size_t)(end + 1 - start), 0, NULL, NULL) &&
                 p.declares_generators;
    presentation_clear(&p);
    return found;
}

/* Passes the titles and the header. A group among the titles would be lost. */
static bool read_header(group_scan *s, const table_header *h)
{
    record_file *f = &s->file;
    while (records_next(f, s->error) && f->line < h->line)
        if (!line_file_skips(f, h->delimiter) && has_group(f->text.data))
            return entry_refuse(s, "this group is above the header; move it below, or start its "
                                   "line with # and a space");
    return !f->status && record_split(f, h->delimiter, false, s->error) && take_headings(s, 1) &&
           roles_check_wanted(s);
}

/* As when a second file is joined to the first. */
static bool is_header_again(const group_scan *s)
{
    const size_t *cell_of = s->columns.cell_of;
    size_t words = cell_of[cell_of[COLUMN_PRESENTATION] == COLUMN_NONE ? COLUMN_RELATORS
                                                                       : COLUMN_PRESENTATION];
    const char *text = record_text(&s->file, record_cell(&s->file, words));
    if (!is_among(small_letter(*text), "pr#"))
        return false;
    columns again = columns_of(&s->file, 1);
    return again.grade == s->columns.grade &&
           memcmp(again.cell_of, cell_of, sizeof again.cell_of) == 0;
}

static bool read_row(group_scan *s, const table_header *h)
{
    record_file *f = &s->file;
    if (!record_split(f, h->delimiter, false, s->error))
        return false;
    if (record_is_broken(f) && roles_has_relators(s, f->count - 1)) {
        while (record_is_broken(f) && record_extend(f, s->error))
            continue;
        if (!record_split(f, h->delimiter, false, s->error))
            return false;
    }
    /* A table that was typed may have <a,b | ...> with no quotes around it. */
    if (record_filled_width(f) > h->width && !record_split(f, h->delimiter, true, s->error))
        return false;
    if (record_filled_width(f) > h->width)
        return entry_refuse(s, "this line has more cells than the header; put quotes around a "
                               "cell that has commas or semicolons in it");
    if (record_filled_width(f) == 0)
        return true;
    return is_header_again(s) || entry_read(s);
}

static void read_by_lines(group_scan *s)
{
    record_file *f = &s->file;
    table_header h = {0};
    if (!records_hold(f, s->error))
        return;
    f->only_held = true;
    bool has_line = line_file_next(s, '\0');
    bool is_json = has_line && json_object_ahead(f->text.data, f->text.data + f->text.size);
    bool is_program = has_line && program_file_ahead(&(preamble){0}, f->text.data);
    f->position = (record_position){0};
    f->only_held = false;
    if (!is_json && !is_program && !header_find(&h, f, s->error))
        return;
    s->is_table = h.line;
    if (is_json) {
        while (line_file_next(s, '\0') && read_object(s))
            continue;
    } else if (s->is_table) {
        for (bool read = read_header(s, &h); read && line_file_next(s, h.delimiter);)
            read = read_row(s, &h);
    } else if (roles_check_wanted(s)) {
        line_file_read(s);
    }
}

static void read_file(group_scan *s)
{
    json_stream stream = {0};
    if (!json_stream_ahead(&s->file, s->error))
        read_by_lines(s);
    else
        while (json_stream_next(&stream, &s->file, s->error) && read_object(s))
            continue;
}

stallings_status group_file_scan_columns(FILE *in, int ambient_rank, const char *alphabet,
                                         const char *const *wanted, group_file_entry each,
                                         void *context, stallings_error *error)
{
    static const char *const none[] = {NULL};
    stallings_error unseen;
    group_scan s = {{{{in}, .most = PRESENTATION_MAX_TEXT}},
                    ambient_rank,
                    alphabet,
                    wanted ? wanted : none,
                    each,
                    context,
                    error ? error : &unseen};
    stallings_words *words = NULL;
    s.file.status = stallings_words_parse(&words, "", 0, ambient_rank, alphabet, s.error);
    stallings_words_free(words);
    if (!s.file.status)
        read_file(&s);
    if (!s.file.status && s.count == 0)
        s.file.status = error_set(error, STALLINGS_BAD_INPUT, "the file has no groups in it");
    if (!s.file.status)
        roles_check_wanted(&s);
    records_clear(&s.file);
    key_set_clear(&s.ignored);
    buffer_clear(&s.roles);
    buffer_clear(&s.keys);
    buffer_clear(&s.notes);
    buffer_clear(&s.relators);
    buffer_clear(&s.joined);
    buffer_clear(&s.scratch);
    return s.file.status;
}

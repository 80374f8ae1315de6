/* The first lines show the format: an object makes it JSON Lines, a header makes it a table, and
 * otherwise it has one group to a line. */
#include "core/group/presentation/group_file.h"

#include "core/group/presentation/entry.h"
#include "core/group/presentation/presentation.h"
#include "core/group/presentation/table/json_line.h"
#include "core/word/text/title.h"

#include <string.h>

/* Whether the record at hand is a blank line or a comment. A name may start with # too, if no space
 * follows that and the line has more cells. A spreadsheet may have put a comment in quotes. */
static bool is_skipped(const record_file *f, char delimiter)
{
    const char *at = f->text.data + strspn(f->text.data, " \t");
    at += at[0] == '"' && at[1] == '#' && !strchr(at, '|');
    if (at[0] == '/' && at[1] == '/' && !strchr(at, '|'))
        return true;
    if (*at != '#' || is_spreadsheet_error(at, strlen(at)))
        return !*at;
    const char *cells = strchrnul(at, delimiter);
    return is_among(at[1], " #") || !cells[strspn(cells, "\t,;\" ")];
}

/* Moves to the next record that is not skipped. */
static bool next_record(group_scan *s, char delimiter)
{
    while (records_next(&s->file, s->error))
        if (!is_skipped(&s->file, delimiter))
            return true;
    return false;
}

/* The number of cells, without the empty ones at the end. */
static size_t filled_width(const record_file *f)
{
    size_t width = f->count;
    while (width && !record_cell(f, width - 1).size)
        width--;
    return width;
}

static bool refuse_record(group_scan *s, const char *message)
{
    return record_refuse(&s->file, (text_place){s->file.line}, message, s->error);
}

static bool check_columns(group_scan *s, const columns *c)
{
    if (c->has_twice)
        return refuse_record(s, "presentation, relators, rank, generators or name is here twice");
    return columns_give_groups(c) ||
           refuse_record(s, "this object needs \"presentation\", or \"relators\" and \"rank\"");
}

static bool read_object(group_scan *s)
{
    if (!json_line_split(&s->file, s->error))
        return false;
    columns c = columns_of(&s->file, 2);
    return check_columns(s, &c) && entry_read(s, &c, NULL);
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
        if (!is_skipped(f, h->delimiter) && has_group(f->text.data))
            return refuse_record(s, "this group is above the header; move it below, or start its "
                                    "line with # and a space");
    return !f->status && record_split(f, h->delimiter, false, s->error) &&
           check_columns(s, &h->columns);
}

static bool read_row(group_scan *s, const table_header *h)
{
    record_file *f = &s->file;
    if (!record_split(f, h->delimiter, false, s->error))
        return false;
    /* A table that was typed may have <a,b | ...> with no quotes around it. */
    if (filled_width(f) > h->width && !record_split(f, h->delimiter, true, s->error))
        return false;
    if (filled_width(f) > h->width)
        return refuse_record(s, "this line has more cells than the header; put quotes around a "
                                "cell that has commas or semicolons in it");
    if (filled_width(f) == 0)
        return true;
    columns again = columns_of(f, 1);
    if (memcmp(again.cell_of, h->columns.cell_of, sizeof again.cell_of) == 0)
        return true; /* the header of a second file, joined to the first */
    const size_t *cell_of = h->columns.cell_of;
    if (cell_of[COLUMN_PRESENTATION] != COLUMN_NONE ||
        record_cell(f, cell_of[COLUMN_RELATORS]).size)
        return entry_read(s, &h->columns, NULL);
    const char *name = record_text(f, record_cell(f, cell_of[COLUMN_NAME]));
    if (strcasestr(name, "total") || strcasecmp(name, "sum") == 0)
        return refuse_record(s, "this looks like a spreadsheet's totals; delete the line, or write "
                                "1 for the relators of a free group");
    return entry_read(s, &h->columns, "reading an empty cell of relators as a free group\n");
}

/* A name such as aa or b^3 may be the first of some relators that a spreadsheet has in cells. */
static const char *note_on_name(const char *name, const char *text)
{
    if (name[strspn(name, "abcABC^-*()0123456789")] || strpbrk(text, "|,=") ||
        !(strchr(name, '^') || name[strspn(name, "abcABC")] == '\0') || !strpbrk(name, "abc"))
        return NULL;
    return "reading what is before the tab as a name; put commas between relators\n";
}

/* As in A,"aa,bbb", which could pass for relators: a bare cell, and then one in quotes. */
static bool is_table_row(const char *line)
{
    const char *quote = line + strcspn(line, "\"'\t<[=:|");
    return *quote == '"' && quote > line && is_among(quote[-1], ",;");
}

static bool read_line(group_scan *s)
{
    record_file *f = &s->file;
    while (f->text.size && is_among(f->text.data[f->text.size - 1], ",; "))
        f->text.data[--f->text.size] = '\0';
    if (is_table_row(f->text.data))
        return refuse_record(s, "this looks like a row of a table with no header; add one, such as "
                                "name,presentation");
    if (!record_split(f, '\t', false, s->error))
        return false;
    size_t width = filled_width(f);
    size_t first = 0;
    while (first < width && !record_cell(f, first).size)
        first++;
    const char *text = record_text(f, record_cell(f, width - 1));
    if (width == 0)
        return true;
    if (width - first > 2)
        return refuse_record(s, "a line has a presentation, after a name and a tab if it has one; "
                                "for more columns, add a header that names presentation");
    bool is_named = width - first == 2;
    if (!is_named && first == 0 && f->count > 1 && !strpbrk(text, ",|^=<"))
        return refuse_record(s, "the presentation is missing after this name and its tab");
    if (!is_named && !s->alphabet && title_judge(text, strlen(text)) >= TITLE_LIKELY &&
        !strpbrk(text, ":|"))
        return refuse_record(
            s, "this looks like a title, not a group; delete the line or start it with #");
    columns c = {
        {width - 1, COLUMN_NONE, COLUMN_NONE, COLUMN_NONE, is_named ? first : COLUMN_NONE}};
    return entry_read(s, &c,
                      is_named ? note_on_name(record_text(f, record_cell(f, first)), text) : NULL);
}

/* After a refusal of the first line: says what else the file may have been meant as. */
static void suggest_formats(group_scan *s)
{
    size_t size = strlen(s->error->message);
    if (s->count == 0 && s->file.status == STALLINGS_BAD_INPUT)
        snprintf(s->error->message + size, sizeof s->error->message - size,
                 ". A title starts with #, a name has a tab after it, a table's header names "
                 "presentation or relators, and JSON has one object to a line");
}

static void read_file(group_scan *s)
{
    record_file *f = &s->file;
    table_header h;
    if (!records_hold(f, s->error))
        return;
    f->only_held = true;
    bool is_json = next_record(s, '\0') && json_line_ahead(f->text.data);
    f->position = (record_position){0};
    if (!header_find(&h, f, s->error))
        return;
    if (is_json) {
        while (next_record(s, '\0') && read_object(s))
            continue;
    } else if (h.line) {
        for (bool read = read_header(s, &h); read && next_record(s, h.delimiter);)
            read = read_row(s, &h);
    } else {
        while (next_record(s, '\t') && read_line(s))
            continue;
        suggest_formats(s);
    }
}

stallings_status group_file_scan(FILE *in, int ambient_rank, const char *alphabet,
                                 group_file_entry each, void *context, stallings_error *error)
{
    stallings_error unseen;
    group_scan s = {{{{in}}}, ambient_rank, alphabet, each, context, error ? error : &unseen};
    stallings_words *words = NULL;
    s.file.status = stallings_words_parse(&words, "", 0, ambient_rank, alphabet, s.error);
    stallings_words_free(words);
    if (!s.file.status)
        read_file(&s);
    if (!s.file.status && s.count == 0)
        s.file.status = error_set(error, STALLINGS_BAD_INPUT, "the file has no groups in it");
    records_clear(&s.file);
    buffer_clear(&s.relators);
    buffer_clear(&s.scratch);
    return s.file.status;
}

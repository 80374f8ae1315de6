/* A file with no header: a group to each line, perhaps after a name and a tab. */
#include "core/group/presentation/file/entry.h"

#include "core/word/text/title.h"

/* A name may start with # too, if no space
 * follows that and the line has more cells. A spreadsheet may have put a comment in quotes. */
bool line_file_skips(const record_file *f, char delimiter)
{
    const char *at = f->text.data + strspn(f->text.data, " \t");
    at += at[0] == '"' && at[1] == '#' && !strchr(at, '|');
    if (at[0] == '/' && at[1] == '/' &&
        (!strchr(at, '|') || strstr(at, ":=") || !delimiter ||
         !strchr(at + strspn(at, "/ \t"), delimiter)))
        return true;
    if (*at != '#' || is_spreadsheet_error(at, strlen(at)))
        return !*at;
    const char *cells = strchrnul(at, delimiter);
    return is_among(at[1], " #") || !cells[strspn(cells, "\t,;\" ")];
}

bool line_file_next(group_scan *s, char delimiter)
{
    while (records_next(&s->file, s->error))
        if (!line_file_skips(&s->file, delimiter))
            return true;
    return false;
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

/* GAP breaks a long word with a backslash, and a long list after a comma or a sign. */
static void join_broken_lines(group_scan *s)
{
    record_file *f = &s->file;
    const char *tab = strrchr(f->text.data, '\t');
    size_t at = tab ? (size_t)(tab - f->text.data) : 0;
    for (int64_t depth = 0; f->text.size;) {
        size_t size = f->text.size;
        while (size > 1 && f->text.data[size - 1] == ' ')
            size--;
        bool goes_on = is_among(f->text.data[size - 1], ",*^|");
        for (const char *next = f->text.data + at; goes_on && *next; at = f->text.size)
            depth += bracket_step(plain_symbol(&next, f->text.data + f->text.size));
        if (!(record_is_broken(f) || (goes_on && depth > 0)) || !record_extend(f, s->error))
            return;
    }
}

static bool read_line(group_scan *s)
{
    record_file *f = &s->file;
    join_broken_lines(s);
    while (f->text.size && is_among(f->text.data[f->text.size - 1], ",; "))
        f->text.data[--f->text.size] = '\0';
    if (is_table_row(f->text.data))
        return entry_refuse(s, "this looks like a row of a table with no header; add one, such as "
                               "name,presentation");
    if (!record_split(f, '\t', false, s->error))
        return false;
    size_t width = record_filled_width(f);
    size_t first = 0;
    while (first < width && !record_cell(f, first).size)
        first++;
    const char *text = record_text(f, record_cell(f, width - 1));
    if (width == 0)
        return true;
    if (width - first > 2)
        return entry_refuse(s, "a line has a presentation, after a name and a tab if it has one; "
                               "for more columns, add a header that names presentation");
    bool is_named = width - first == 2;
    if (!is_named && first == 0 && f->count > 1 && !strpbrk(text, ",|^=<"))
        return entry_refuse(s, "the presentation is missing after this name and its tab");
    if (!is_named && !s->alphabet && title_judge(text, strlen(text)) >= TITLE_LIKELY &&
        !strpbrk(text, ":|"))
        return entry_refuse(
            s, "this looks like a title, not a group; delete the line or start it with #");
    const char *note = is_named ? note_on_name(record_text(f, record_cell(f, first)), text) : NULL;
    if (note)
        buffer_add_text(&s->notes, note);
    return entry_read_pair(s, width - 1, is_named ? first : COLUMN_NONE);
}

/* After a refusal of the first line: says what else the file may have been meant as. */
static void suggest_formats(group_scan *s)
{
    size_t size = strlen(s->error->message);
    if (s->count == 0 && s->file.status == STALLINGS_BAD_INPUT)
        snprintf(s->error->message + size, sizeof s->error->message - size,
                 ". A title starts with #, a name has a tab after it, a table's header names "
                 "presentation or relators, and JSON has an object for each group");
}

void line_file_read(group_scan *s)
{
    preamble before = {0};
    for (bool read = true; read && line_file_next(s, '\t');) {
        if (program_file_ahead(&before, s->file.text.data)) {
            read = program_file_read(s, &before);
        } else if (!(read = program_file_settle(s, &before) && read_line(s))) {
            suggest_formats(s);
        }
    }
    if (!s->file.status)
        program_file_settle(s, &before);
    buffer_clear(&before.text);
    buffer_clear(&before.name);
}

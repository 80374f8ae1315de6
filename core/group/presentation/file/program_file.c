/* Statements of Magma or GAP in a file of groups. Each that makes a group gives it its name, and
 * may run over several lines. A free group that later statements build on is not itself listed. */
#include "core/group/presentation/file/entry.h"

#include "core/group/presentation/grammar/paste.h"

enum { LONGEST_PREAMBLE = 1 << 16 }; /* it is read again for each group */

static parser parser_of(const char *text)
{
    return (parser){.at = text, .end = text + strlen(text)};
}

/* The G of G := ..., G<a,b> := ... or G<a,b>, phi := ...; else none. */
static stretch name_assigned(const char *text)
{
    parser r = {.at = text, .end = strchrnul(text, ';')};
    paste_take(&r, "gap>");
    parser_take(&r, '>');
    bool is_kbmags = parser_take(&r, '_');
    stretch name = paste_take_name(&r);
    if (name.at && parser_peek(&r) == '<') {
        r.at = bracket_find(r.at, r.end, "");
        parser_take(&r, '>');
    }
    paste_take(&r, ", %");
    if (!paste_take(&r, ":="))
        return (stretch){0};
    return is_kbmags ? (stretch){name.at, name.at} : name;
}

/* Whether the free group's name stands in the text, with one of `marks` after it. */
static bool mentions(const preamble *before, const char *text, const char *marks)
{
    if (!before->name.size)
        return false;
    stretch wanted = {before->name.data, before->name.data + before->name.size};
    for (parser r = parser_of(text); parser_peek(&r) != PARSER_END;) {
        stretch name = paste_take_name(&r);
        if (stretch_equal(name, wanted) && is_among(parser_peek(&r), marks))
            return true;
        r.at += !name.at;
    }
    return false;
}

bool program_file_ahead(const preamble *before, const char *line)
{
    const char *at = line + strspn(line, " \t");
    if (at[0] == '/' && at[1] == '*')
        return true;
    const char *sign = strstr(at, ":=");
    if (sign)
        return name_assigned(at).at && !memchr(at, '\t', (size_t)(sign - at) - (sign > at));
    return mentions(before, at, "/|") || (before->name.size && strstr(at, "AssignGenerator"));
}

/* Puts spaces for the comments, and adds lines until those and the brackets have closed. */
static bool complete(group_scan *s)
{
    record_file *f = &s->file;
    int64_t depth = 0;
    bool in_comment = false;
    char last = '\0';
    for (size_t i = strspn(f->text.data, " \t>");; i++) {
        if (i >= f->text.size &&
            (!(in_comment || depth > 0 || is_among(last, "=/*\\")) || !record_extend(f, s->error)))
            break;
        char *at = f->text.data + i;
        size_t blank = in_comment && *at != '\n';
        if (at[0] == (in_comment ? '*' : '/') && at[1] == (in_comment ? '/' : '*')) {
            in_comment = !in_comment;
            blank = 2;
        } else if (!in_comment && (*at == '#' || (at[0] == '/' && at[1] == '/'))) {
            blank = strcspn(at, "\n");
        } else if (!in_comment && strncmp(at, "gap>", 4) == 0) {
            blank = 4;
        }
        memset(at, ' ', blank);
        depth += bracket_step(*at);
        last = (char)(is_space(*at) ? last : *at);
    }
    return !f->status && (!in_comment || entry_refuse(s, "this comment is never closed"));
}

/* The first `skipped` lines of the text come from earlier in the file. */
static bool read_group(group_scan *s, const char *text, int64_t skipped, stretch name,
                       int64_t first)
{
    record_file *f = &s->file;
    presentation p;
    f->status = entry_parse(&p, s, text, strlen(text), 0);
    if (f->status) {
        int64_t line = s->error->line ? s->error->line : skipped + 1;
        s->error->line = line > skipped ? f->line + line - skipped - 1 : first + line - 1;
        return false;
    }
    buffer_reset(&s->scratch);
    buffer_add(&s->scratch, name.at, (size_t)(name.end - name.at));
    bool read = entry_pass_on(s, &p, s->scratch.size ? buffer_text(&s->scratch) : NULL);
    presentation_clear(&p);
    return read;
}

bool program_file_settle(group_scan *s, preamble *before)
{
    if (before->loose_line)
        return record_refuse(&s->file, (text_place){before->loose_line},
                             "this statement follows a free group, and no quotient of that uses "
                             "it; write a group as G := F / [...] or G := quo< F | ... >",
                             s->error);
    if (!before->text.size || before->is_used)
        return true;
    int64_t line = s->file.line;
    const char *text = buffer_text(&before->text);
    s->file.line = before->line;
    before->is_used = true;
    bool read = read_group(s, text, 0, name_assigned(text), 0);
    s->file.line = line;
    return read;
}

static int64_t lines_in(const buffer *text)
{
    int64_t count = 0;
    for (size_t i = 0; i < text->size; i++)
        count += text->data[i] == '\n';
    return count;
}

/* Keeps the statement on its own line of the preamble, unless groups have come between. */
static bool add_to_preamble(group_scan *s, preamble *before, const char *text)
{
    int64_t gap = s->file.line - before->line - lines_in(&before->text);
    for (; !before->is_used && gap > 0 && before->text.size <= LONGEST_PREAMBLE; gap--)
        buffer_add_text(&before->text, "\n");
    buffer_printf(&before->text, "%s\n", text);
    if (before->text.failed || before->name.failed)
        s->file.status = error_no_memory(s->error);
    return !s->file.status &&
           (before->text.size <= LONGEST_PREAMBLE ||
            entry_refuse(s, "the statements that these groups share are over the limit of 64 KiB"));
}

/* The name that the last statement to make a group gives it. */
static stretch name_of_group(const char *text)
{
    stretch name = name_assigned(text);
    for (const char *at = text; (at = strchr(at, ';'));) {
        const char *end = strchrnul(++at, ';');
        if (memchr(at, '/', (size_t)(end - at)) || memchr(at, '|', (size_t)(end - at)))
            name = name_assigned(at);
    }
    return name;
}

static bool read_quotient(group_scan *s, preamble *before, const char *text)
{
    if (!before->is_used)
        buffer_printf(&s->notes,
                      "reading %s as the free group of those after it, and not as a group of the "
                      "list\n",
                      excerpt_of(before->name.data, before->name.data + before->name.size).text);
    before->is_used = true;
    buffer_reset(&s->joined);
    buffer_printf(&s->joined, "%s%s", buffer_text(&before->text), text);
    const char *whole = buffer_text(&s->joined);
    if (s->joined.failed)
        s->file.status = error_no_memory(s->error);
    return !s->file.status &&
           read_group(s, whole, lines_in(&before->text), name_of_group(text), before->line);
}

/* Whether it names the relators' list, which the next quotient uses up. */
static bool is_list(const char *text)
{
    parser r = parser_of(text);
    return paste_take(&r, "% := [") || paste_take(&r, "% := ParseRelators");
}

bool program_file_read(group_scan *s, preamble *before)
{
    if (!complete(s))
        return false;
    const char *text = s->file.text.data;
    stretch name = name_assigned(text);
    if (!text[strspn(text, " \t\n;")])
        return true;
    if (name.at && strstr(text, "FreeGroup") && !strpbrk(text, "/|") && !strstr(text, "FpGroup")) {
        if (!program_file_settle(s, before))
            return false;
        buffer_reset(&before->text);
        buffer_reset(&before->name);
        buffer_add(&before->name, name.at, (size_t)(name.end - name.at));
        *before = (preamble){before->text, before->name, s->file.line};
        return add_to_preamble(s, before, text);
    }
    bool stands_alone = strstr(text, "FreeGroup") || strstr(text, "generatorOrder");
    if (!stands_alone && mentions(before, text, "/|")) {
        bool read = read_quotient(s, before, text);
        before->text.size = before->list_start ? before->list_start : before->text.size;
        before->list_start = 0;
        before->loose_line = 0;
        return read;
    }
    if (before->name.size && !stands_alone && !strpbrk(text, "|<")) {
        if (!before->list_start && is_list(text))
            before->list_start = before->text.size;
        if (before->list_start || (!mentions(before, text, ".)") && !before->loose_line))
            before->loose_line = s->file.line;
        return add_to_preamble(s, before, text);
    }
    return program_file_settle(s, before) && read_group(s, text, 0, name_of_group(text), 0);
}

#include "core/group/presentation/entry.h"

#include "core/group/presentation/presentation.h"

#include <inttypes.h>
#include <string.h>

static bool refuse_cell(group_scan *s, cell c, const char *cause)
{
    const char *text = record_text(&s->file, c);
    char message[sizeof s->error->message];
    snprintf(message, sizeof message, "\"%s\" %s", excerpt_of(text, text + c.size).text, cause);
    record_refuse(&s->file, c.place, message, s->error);
    return false;
}

static bool check_cell(group_scan *s, cell c)
{
    const char *text = record_text(&s->file, c);
    if (is_spreadsheet_error(text, c.size))
        return refuse_cell(s, c, "is a spreadsheet's error; enter the cell as text");
    for (const char *at = text; at < text + c.size;)
        if ((unsigned char)*at < 0x80 ? !*at++ : utf8_next(&at, text + c.size) < 0)
            return refuse_cell(s, c, "is not UTF-8; save the file as UTF-8");
    return true;
}

/* A spreadsheet may write 2 as 2.0 or 2,00. */
static bool read_rank(int *ambient_rank, group_scan *s, cell c)
{
    const char *at = record_text(&s->file, c);
    int value = 0;
    for (at += *at == '+'; is_digit(*at); at++)
        value = value > STALLINGS_MAX_RANK ? value : 10 * value + (*at - '0');
    size_t zeros = is_among(*at, ".,") ? strspn(at + 1, "0") : 0;
    at += zeros && zeros != 3 ? zeros + 1 : 0; /* 1,000 may be a thousand */
    if (*at || value < 1 || value > STALLINGS_MAX_RANK)
        return refuse_cell(s, c, "is no rank: the number of generators is needed, from 1 to 1024");
    *ambient_rank = value;
    return true;
}

/* A group's own generators, or their number, come before the defaults. */
static stallings_status parse(presentation *p, group_scan *s, const char *text, size_t size,
                              int ambient_rank)
{
    bool has_defaults = s->alphabet || (s->ambient_rank && !ambient_rank);
    stallings_status status = presentation_parse(p, text, size, ambient_rank, NULL, s->error);
    if (!has_defaults || p->declares_generators)
        return status;
    presentation_clear(p);
    stallings_error second;
    stallings_status again = presentation_parse(
        p, text, size, ambient_rank ? ambient_rank : s->ambient_rank, s->alphabet, &second);
    if (again && (!status || !memchr(text, '|', size)))
        *s->error = second;
    return again;
}

static bool blame_cell(group_scan *s, stallings_status status, cell c, bool has_columns)
{
    stallings_error *e = s->error;
    s->file.status = status;
    if (!has_columns || !c.place.column || !e->line)
        e->column = has_columns ? c.place.column : 0;
    else if (e->line == 1)
        e->column += c.place.column - 1;
    e->line = c.place.line + (e->line && c.place.column && has_columns ? e->line - 1 : 0);
    return false;
}

/* Beside relators, a cell of generators has their names or their number. A failure leaves no
 * relators. */
static bool read_group(presentation *p, group_scan *s, cell words, cell rank, cell generators)
{
    const record_file *f = &s->file;
    int ambient_rank = 0;
    bool counts = is_digit(*record_text(f, generators));
    if (counts && !rank.size)
        rank = generators;
    const char *text = record_text(f, words);
    if (rank.size && strcmp(record_text(f, rank), "0") == 0 && !text[strspn(text, "<|>[] 1")])
        return !presentation_parse(p, "< | >", strlen("< | >"), 0, NULL, s->error) ||
               blame_cell(s, STALLINGS_NO_MEMORY, words, false);
    if (rank.size && !read_rank(&ambient_rank, s, rank))
        return false;
    bool joins = generators.size && !counts && !strchr(text, '|');
    if (joins) {
        buffer_reset(&s->scratch);
        buffer_printf(&s->scratch, "Generators: %s Relators: %s", record_text(f, generators), text);
        text = buffer_text(&s->scratch);
    }
    if (s->scratch.failed)
        return blame_cell(s, error_no_memory(s->error), words, false);
    stallings_status status = parse(p, s, text, strlen(text), ambient_rank);
    return !status || blame_cell(s, status, words, !joins);
}

static bool pass_on(group_scan *s, const presentation *p, cell name, const char *note)
{
    record_file *f = &s->file;
    buffer_reset(&s->relators);
    words_spell(&s->relators, p->relators);
    listed_group group = {f->line,
                          name.size ? record_text(f, name) : NULL,
                          p->relators->ambient_rank,
                          buffer_text(&s->relators),
                          p->notes,
                          p};
    if (note) {
        buffer_reset(&s->scratch);
        buffer_printf(&s->scratch, "%s%s", p->notes ? p->notes : "", note);
        group.notes = buffer_text(&s->scratch);
    }
    if (s->relators.failed || s->scratch.failed)
        f->status = error_no_memory(s->error);
    else if (!s->each(s->context, &group))
        f->status =
            error_set(s->error, STALLINGS_IO, "line %" PRId64 " could not be stored", f->line);
    s->count++;
    return f->status == STALLINGS_OK;
}

bool entry_read(group_scan *s, const columns *c, const char *note)
{
    record_file *f = &s->file;
    bool is_whole = c->cell_of[COLUMN_PRESENTATION] != COLUMN_NONE;
    cell words = record_cell(f, c->cell_of[is_whole ? COLUMN_PRESENTATION : COLUMN_RELATORS]);
    cell generators = record_cell(f, is_whole ? COLUMN_NONE : c->cell_of[COLUMN_GENERATORS]);
    cell rank = record_cell(f, c->cell_of[COLUMN_RANK]);
    cell name = record_cell(f, c->cell_of[COLUMN_NAME]);
    if (!check_cell(s, name) || !check_cell(s, words))
        return false;
    bool is_cut = !is_whole && c->cell_of[COLUMN_RELATORS] >= f->count;
    if (!words.size && (is_whole || is_cut || !(rank.size || generators.size)))
        return record_refuse(f, words.place,
                             is_whole ? "the presentation is missing; a free group is <a,b | >"
                                      : "the relators are missing; for a free group, give its rank "
                                        "and an empty cell of relators",
                             s->error);
    presentation p = {0};
    read_group(&p, s, words, rank, generators);
    bool read = p.relators && pass_on(s, &p, name, note);
    presentation_clear(&p);
    return read;
}

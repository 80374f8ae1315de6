/* One group of a file of groups, from the cells that give it. */
#include "core/group/presentation/file/entry.h"

#include "core/group/presentation/presentation.h"

#include <inttypes.h>
#include <stdlib.h>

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

stallings_status entry_parse(presentation *p, group_scan *s, const char *text, size_t size,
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

/* A cell of generators has their names or their number. Three cells may so give the rank, and they
 * must agree. Leaves *rank empty if none does. */
static bool find_rank(cell *rank, group_scan *s, cell generators)
{
    const record_file *f = &s->file;
    cell counts[] = {record_cell(f, s->columns.cell_of[COLUMN_RANK]),
                     record_cell(f, s->columns.cell_of[COLUMN_COUNT]),
                     is_digit(*record_text(f, generators)) ? generators : (cell){0}};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        if (counts[i].size && rank->size &&
            strtol(record_text(f, counts[i]), NULL, 10) != strtol(record_text(f, *rank), NULL, 10))
            return refuse_cell(
                s, counts[i], "is the number of generators here, and another column gives another");
        *rank = rank->size ? *rank : counts[i];
    }
    return true;
}

/* A failure leaves no relators. */
static bool read_group(presentation *p, group_scan *s, const char *text, cell words, cell rank,
                       cell generators)
{
    const record_file *f = &s->file;
    int ambient_rank = 0;
    bool is_joined = text != record_text(f, words);
    if (rank.size && strcmp(record_text(f, rank), "0") == 0 && !text[strspn(text, "<|>[] 1")])
        return !presentation_parse(p, "< | >", strlen("< | >"), 0, NULL, s->error) ||
               blame_cell(s, STALLINGS_NO_MEMORY, words, false);
    if (rank.size && !read_rank(&ambient_rank, s, rank))
        return false;
    if (generators.size && !is_digit(*record_text(f, generators)) && !strchr(text, '|')) {
        buffer_reset(&s->scratch);
        buffer_printf(&s->scratch, "Generators: %s Relators: %s", record_text(f, generators), text);
        text = buffer_text(&s->scratch);
    }
    if (s->scratch.failed)
        return blame_cell(s, error_no_memory(s->error), words, false);
    stallings_status status = entry_parse(p, s, text, strlen(text), ambient_rank);
    size_t size = status && is_joined ? strlen(s->error->message) : 0;
    if (size)
        snprintf(s->error->message + size, sizeof s->error->message - size,
                 ". The relators were taken from several cells; give any other column a heading");
    return !status || blame_cell(s, status, words, text == record_text(f, words));
}

/* A column of numbers with gaps in it is often saved as 7.0. */
static const char *wanted_text(record_file *f, cell c)
{
    const char *text = record_text(f, c);
    size_t digits = strspn(text, "0123456789");
    if (digits && (strcmp(text + digits, ".0") == 0 || strcmp(text + digits, ".00") == 0))
        f->values.data[c.start + digits] = '\0';
    return text;
}

bool entry_pass_on(group_scan *s, const presentation *p, const char *name)
{
    record_file *f = &s->file;
    const char *cells[GROUP_FILE_MOST_WANTED];
    for (size_t k = 0; s->wanted[k]; k++) {
        if (!check_cell(s, record_cell(f, s->cell_of_wanted[k])))
            return false;
        cells[k] = wanted_text(f, record_cell(f, s->cell_of_wanted[k]));
    }
    buffer_reset(&s->relators);
    words_spell(&s->relators, p->relators);
    if (p->notes)
        buffer_add_text(&s->notes, p->notes);
    s->line = f->line > s->line ? f->line : s->line + 1;
    listed_group group = {s->line,
                          name,
                          p->relators->ambient_rank,
                          buffer_text(&s->relators),
                          s->notes.size ? buffer_text(&s->notes) : NULL,
                          p,
                          cells};
    if (s->relators.failed || s->notes.failed)
        f->status = error_no_memory(s->error);
    else if (!s->each(s->context, &group))
        f->status =
            error_set(s->error, STALLINGS_IO, "line %" PRId64 " could not be stored", f->line);
    buffer_reset(&s->notes);
    s->count++;
    return f->status == STALLINGS_OK;
}

/* Whether a whole presentation has generators of its own, which come before those of any cell. */
static bool declares_generators(const char *text)
{
    presentation p = {0};
    bool declares =
        strchr(text, '|') ||
        (!presentation_parse(&p, text, strlen(text), 0, NULL, NULL) && p.declares_generators);
    presentation_clear(&p);
    return declares;
}

/* For a row whose relators are empty. */
static bool check_free_group(group_scan *s, cell words, cell name, bool has_rank)
{
    record_file *f = &s->file;
    const char *text = record_text(f, name);
    if (s->columns.cell_of[COLUMN_PRESENTATION] != COLUMN_NONE)
        return record_refuse(f, words.place,
                             "the presentation is missing; a free group is <a,b | >", s->error);
    if (s->is_table && (strcasestr(text, "total") || strcasecmp(text, "sum") == 0))
        return entry_refuse(s,
                            "this looks like a spreadsheet's totals; delete the line, or write 1 "
                            "for the relators of a free group");
    if (s->columns.cell_of[COLUMN_RELATORS] >= f->count || !has_rank)
        return record_refuse(f, words.place,
                             "the relators are missing; for a free group, give its rank and an "
                             "empty cell of relators",
                             s->error);
    if (s->is_table)
        buffer_add_text(&s->notes, "reading an empty cell of relators as a free group\n");
    return true;
}

bool entry_read(group_scan *s)
{
    record_file *f = &s->file;
    const size_t *cell_of = s->columns.cell_of;
    bool is_whole = cell_of[COLUMN_PRESENTATION] != COLUMN_NONE;
    cell words = record_cell(f, cell_of[is_whole ? COLUMN_PRESENTATION : COLUMN_RELATORS]);
    cell generators = record_cell(f, cell_of[COLUMN_GENERATORS]);
    cell name = record_cell(f, cell_of[COLUMN_NAME]);
    cell rank = {0};
    if (!check_cell(s, name) || !check_cell(s, words))
        return false;
    const char *text = roles_join_relators(s, words);
    if (!text)
        return blame_cell(s, error_no_memory(s->error), words, false);
    if (is_whole && generators.size && declares_generators(text))
        generators.size = 0;
    if (!find_rank(&rank, s, generators) ||
        (!*text && !check_free_group(s, words, name, rank.size || generators.size)))
        return false;
    presentation p = {0};
    read_group(&p, s, text, words, rank, generators);
    bool read = p.relators && entry_pass_on(s, &p, name.size ? record_text(f, name) : NULL);
    presentation_clear(&p);
    return read;
}

bool entry_read_pair(group_scan *s, size_t text, size_t name)
{
    s->columns = (columns){{text, COLUMN_NONE, COLUMN_NONE, COLUMN_NONE, name, COLUMN_NONE}};
    s->width = 0;
    for (size_t k = 0; s->wanted[k]; k++)
        s->cell_of_wanted[k] = COLUMN_NONE;
    return entry_read(s);
}

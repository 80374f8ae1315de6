#include "core/group/presentation/table/header.h"

#include <string.h>
#include <strings.h>

static column_kind kind_of(const char *heading)
{
    static const struct {
        const char *heading;
        column_kind kind;
    } known[] = {
        {"presentation", COLUMN_PRESENTATION},
        {"relators", COLUMN_RELATORS},
        {"relations", COLUMN_RELATORS},
        {"rank", COLUMN_RANK},
        {"ambient_rank", COLUMN_RANK},
        {"generators", COLUMN_GENERATORS},
        {"name", COLUMN_NAME},
    };
    heading += strspn(heading, "# ");
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (small_letter(*heading) == *known[i].heading && !strcasecmp(heading, known[i].heading))
            return known[i].kind;
    return COLUMN_KINDS;
}

columns columns_of(const record_file *f, size_t step)
{
    columns c = {0};
    for (int kind = 0; kind < COLUMN_KINDS; kind++)
        c.cell_of[kind] = COLUMN_NONE;
    for (size_t i = 0; i < f->count; i += step) {
        column_kind kind = kind_of(record_text(f, record_cell(f, i)));
        if (kind == COLUMN_KINDS)
            continue;
        c.has_twice |= c.cell_of[kind] != COLUMN_NONE;
        c.known += c.cell_of[kind] == COLUMN_NONE;
        c.cell_of[kind] = i + step - 1;
    }
    return c;
}

/* Tries the record that starts at `start` with one delimiter. */
static void consider(table_header *best, record_file *f, record_position start, char delimiter)
{
    f->position = start;
    if (!records_next(f, NULL) || !record_split(f, delimiter, false, NULL))
        return;
    columns c = columns_of(f, 1);
    if (columns_give_groups(&c) && c.known > best->columns.known && !strchr(f->text.data, '|'))
        *best = (table_header){f->line, delimiter, f->count, c};
}

bool header_find(table_header *h, record_file *f, stallings_error *error)
{
    *h = (table_header){0};
    f->only_held = true;
    for (record_position start = f->position; records_next(f, NULL); start = f->position) {
        record_position next = f->position;
        for (const char *delimiter = f->text.size ? "\t;," : ""; *delimiter; delimiter++) {
            consider(h, f, start, *delimiter);
            if (!record_check_memory(f, error) && f->status == STALLINGS_NO_MEMORY)
                return false;
            f->status = STALLINGS_OK;
        }
        f->position = next;
    }
    f->only_held = false;
    f->position = (record_position){0};
    return record_check_memory(f, error);
}

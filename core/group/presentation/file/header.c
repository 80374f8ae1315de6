#include "core/group/presentation/file/header.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_HEADING = 24 };

typedef struct {
    column_kind kind;
    heading_grade grade;
    bool is_numbered;
} meaning;

/* Keeps the letters and digits, in small letters. Nothing is kept of a long heading. */
static size_t squeeze(char *out, const char *heading)
{
    size_t size = 0;
    for (; *heading && size < LONGEST_HEADING; heading++)
        if (is_letter(*heading) || is_digit(*heading) || (unsigned char)*heading >= 0x80)
            out[size++] = (char)small_letter(*heading);
    size = size < LONGEST_HEADING ? size : 0;
    out[size] = '\0';
    return size;
}

bool heading_is(const char *heading, const char *name)
{
    char first[LONGEST_HEADING + 1];
    char second[LONGEST_HEADING + 1];
    return squeeze(first, heading) && squeeze(second, name) && strcmp(first, second) == 0;
}

static bool is_one_of(const char *key, const char *const *list)
{
    while (*list && (**list != *key || strcmp(*list, key) != 0))
        list++;
    return *list;
}

static meaning meaning_of_alias(const char *heading)
{
    static const char *const relators[] = {"relators", "relations", "relator", "relation",
                                           "rels",     "rel",       NULL};
    static const char *const generators[] = {"generators", "gens", "generator", "gen", NULL};
    static const char *const names[] = {"alphabet", "generatornames", "gennames", NULL};
    static const char *const counts[] = {"n",    "num", "number", "numberof", "numof", "nr",
                                         "nrof", "no",  "noof",   "nb",       NULL};
    static const char *const sizes[] = {"generatorcount", "generatorscount", "gencount", NULL};
    char key[LONGEST_HEADING + 1];
    /* Those marks show a row that is not yet split, or a heading within one presentation. */
    size_t size = squeeze(key, strpbrk(heading, "\t,;:") ? "" : heading);
    if (is_one_of(key, generators) || is_one_of(key, names))
        return (meaning){COLUMN_GENERATORS, HEADING_ALIAS};
    if (is_one_of(key, sizes))
        return (meaning){COLUMN_COUNT, HEADING_ALIAS};
    char *counted = strstr(key, "gen");
    if (counted && is_one_of(counted, generators)) {
        *counted = '\0';
        return (meaning){is_one_of(key, counts) ? COLUMN_COUNT : COLUMN_KINDS, HEADING_ALIAS};
    }
    bool is_numbered = size && is_digit(key[size - 1]);
    while (size && is_digit(key[size - 1]))
        key[--size] = '\0';
    if (is_numbered && strcmp(key, "r") == 0)
        return (meaning){COLUMN_RELATORS, HEADING_SHORT, true};
    /* "# relators" is their number, where it is not the start of a header. */
    bool are_relators = is_one_of(key, relators) && !strpbrk(heading, "#^*=");
    return (meaning){are_relators ? COLUMN_RELATORS : COLUMN_KINDS, HEADING_ALIAS, is_numbered};
}

static meaning meaning_of(const char *heading)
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
    const char *bare = heading + strspn(heading, "# ");
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (small_letter(*bare) == *known[i].heading && !strcasecmp(bare, known[i].heading))
            return (meaning){known[i].kind, HEADING_PROPER};
    return meaning_of_alias(heading);
}

bool heading_is_known(const char *heading)
{
    return meaning_of(heading).kind != COLUMN_KINDS;
}

/* The command `presentation` gives the subgroup's `rank`, and then its `generators` as words in a
 * group of another `ambient_rank`. */
static size_t cells_that_count(const record_file *f, size_t step)
{
    static const char *const keys[] = {"rank", "relators", "generators"};
    if (step != 2 || f->count < 8)
        return f->count;
    for (size_t i = 0; i < 3; i++)
        if (strcmp(record_text(f, record_cell(f, 2 * i)), keys[i]) != 0)
            return f->count;
    for (size_t i = 6; i < f->count; i += 2)
        if (strcmp(record_text(f, record_cell(f, i)), "ambient_rank") == 0)
            return 4;
    return f->count;
}

columns columns_of(const record_file *f, size_t step)
{
    columns c = {0};
    heading_grade grades[COLUMN_KINDS] = {0};
    for (int kind = 0; kind < COLUMN_KINDS; kind++)
        c.cell_of[kind] = COLUMN_NONE;
    for (size_t i = 0, count = cells_that_count(f, step); i < count; i += step) {
        meaning m = meaning_of(record_text(f, record_cell(f, i)));
        if (m.kind == COLUMN_KINDS)
            continue;
        bool is_new = c.cell_of[m.kind] == COLUMN_NONE;
        c.has_twice |= !is_new && m.grade == HEADING_PROPER && grades[m.kind] == HEADING_PROPER;
        c.known += is_new ? m.grade != HEADING_SHORT : m.grade == HEADING_ALIAS;
        if (is_new || m.grade < grades[m.kind]) {
            c.cell_of[m.kind] = i + step - 1;
            grades[m.kind] = m.grade;
        }
    }
    c.grade = grades[COLUMN_RELATORS];
    return c;
}

bool columns_take_more(const columns *c, const char *heading)
{
    meaning m = meaning_of(heading);
    return m.kind == COLUMN_RELATORS && c->cell_of[COLUMN_PRESENTATION] == COLUMN_NONE &&
           (m.grade == c->grade || (m.is_numbered && m.grade == HEADING_ALIAS));
}

static int weight(const columns *c)
{
    return 2 * c->known + (c->known && c->grade == HEADING_PROPER);
}

/* Tries the record that starts at `start` with one delimiter. */
static void consider(table_header *best, record_file *f, record_position start, char delimiter)
{
    f->position = start;
    if (!records_next(f, NULL) || !record_split(f, delimiter, false, NULL))
        return;
    columns c = columns_of(f, 1);
    /* One alias among other cells may be the name of a group. */
    bool is_sure = c.grade != HEADING_ALIAS || c.known > 1 || f->count == 1;
    if (columns_give_groups(&c) && is_sure && weight(&c) > weight(&best->columns) &&
        !strchr(f->text.data, '|'))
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

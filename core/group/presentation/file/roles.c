/* What becomes of each column of a table, or key of an object. None is passed over in silence. */
#include "core/group/presentation/file/entry.h"

#include "core/word/text/title.h"

enum { MOST_NAMED = 200 };

typedef enum {
    ROLE_SETTLED,  /* it is read elsewhere, or a note has named it */
    ROLE_RELATORS, /* by its heading */
    ROLE_BESIDE,   /* it has no heading, and comes after relators */
    ROLE_UNNAMED
} cell_role;

static bool take_wanted(group_scan *s, const char *heading, size_t i, bool *is_wanted)
{
    for (size_t k = 0; s->wanted[k]; k++) {
        if (!heading_is(heading, s->wanted[k]))
            continue;
        if (s->cell_of_wanted[k] != COLUMN_NONE) {
            error_format(s->error, "%s is here twice", s->wanted[k]);
            return entry_refuse(s, s->error->message);
        }
        s->cell_of_wanted[k] = i;
        *is_wanted = s->is_found[k] = true;
    }
    return true;
}

static bool is_read(const columns *c, size_t i)
{
    for (int kind = 0; kind < COLUMN_KINDS; kind++)
        if (c->cell_of[kind] == i)
            return kind != COLUMN_RELATORS || c->cell_of[COLUMN_PRESENTATION] == COLUMN_NONE;
    return false;
}

static void name_ignored(buffer *list, group_scan *s, const char *heading)
{
    uint32_t count = s->ignored.table.count;
    if (count > MOST_NAMED || key_set_add(&s->ignored, heading, strlen(heading)) < count)
        return;
    buffer_add_text(list, list->size ? ", " : "");
    if (count == MOST_NAMED)
        buffer_add_text(list, "and more");
    else
        buffer_printf(list, "\"%s\"", excerpt_of(heading, strchr(heading, '\0')).text);
}

bool roles_assign(group_scan *s, size_t step)
{
    record_file *f = &s->file;
    const columns *c = &s->columns;
    size_t words = c->cell_of[COLUMN_PRESENTATION];
    words = words == COLUMN_NONE ? c->cell_of[COLUMN_RELATORS] : words;
    buffer_reset(&s->scratch);
    char *roles = buffer_reserve(&s->roles, f->count);
    for (size_t k = 0; s->wanted[k]; k++)
        s->cell_of_wanted[k] = COLUMN_NONE;
    s->width = roles ? f->count : 0;
    for (size_t i = 0; i < s->width; i++) {
        roles[i] = ROLE_SETTLED;
        if (i % step != step - 1)
            continue;
        const char *heading = record_text(f, record_cell(f, i + 1 - step));
        bool is_used = is_read(c, i);
        if (!take_wanted(s, heading, i, &is_used))
            return false;
        if (i == words || (!is_used && columns_take_more(c, heading)))
            roles[i] = ROLE_RELATORS;
        else if (!*heading && step == 1)
            roles[i] = i && (roles[i - 1] == ROLE_RELATORS || roles[i - 1] == ROLE_BESIDE)
                           ? ROLE_BESIDE
                           : ROLE_UNNAMED;
        else if (!is_used)
            name_ignored(&s->scratch, s, heading);
    }
    if (s->scratch.size)
        buffer_printf(&s->notes, "reading the groups, and ignoring these %s: %s\n",
                      step == 1 ? "columns" : "keys", buffer_text(&s->scratch));
    if (!roles || s->scratch.failed)
        f->status = error_no_memory(s->error);
    return !f->status;
}

bool roles_check_wanted(group_scan *s)
{
    for (size_t k = 0; s->wanted[k]; k++) {
        if (!s->is_found[k]) {
            s->file.status = error_set(s->error, STALLINGS_BAD_INPUT,
                                       "the file has no column or key named %s, which the option "
                                       "for each group comes from",
                                       s->wanted[k]);
            return false;
        }
    }
    return true;
}

bool roles_has_relators(const group_scan *s, size_t i)
{
    return i < s->width && (s->roles.data[i] == ROLE_RELATORS || s->roles.data[i] == ROLE_BESIDE);
}

/* Prose or a number, as people leave beside a table. */
static bool is_remark(const char *text, size_t size)
{
    const char *space = letters_end(text, text + size);
    bool is_prose = space - text > 2 && *space == ' ' && !strpbrk(text, "^*=[") &&
                    letters_end(space + 1, text + size) - space > 2;
    return is_prose || title_judge(text, size) >= TITLE_LIKELY ||
           (text[strspn(text, "0123456789.,+-")] == '\0' && strcmp(text, "1") != 0);
}

const char *roles_join_relators(group_scan *s, cell words)
{
    const record_file *f = &s->file;
    const char *first = record_text(f, words);
    char *roles = s->roles.data;
    size_t more = 0;
    bool is_beside = false;
    buffer_reset(&s->joined);
    for (size_t i = 0; i < s->width; i++) {
        cell c = record_cell(f, i);
        const char *text = record_text(f, c);
        if (roles[i] == ROLE_SETTLED || !c.size || text == first)
            continue;
        if (roles[i] == ROLE_UNNAMED ||
            (roles[i] == ROLE_BESIDE && (strchr(first, '|') || is_remark(text, c.size)))) {
            buffer_printf(&s->notes,
                          "reading the groups, and ignoring column %zu, which has no heading, "
                          "with \"%s\" in it\n",
                          i + 1, excerpt_of(text, text + c.size).text);
            roles[i] = (char)(roles[i] == ROLE_UNNAMED ? ROLE_SETTLED : roles[i]);
            continue;
        }
        if (!more++)
            buffer_add_text(&s->joined, first);
        buffer_printf(&s->joined, "%s%s", s->joined.size ? ", " : "", text);
        is_beside |= roles[i] == ROLE_BESIDE;
    }
    if (is_beside)
        buffer_add_text(&s->notes, "reading the cells after the relators, which have no heading, "
                                   "as more relators\n");
    const char *joined = more ? buffer_text(&s->joined) : first;
    return s->joined.failed ? NULL : joined;
}

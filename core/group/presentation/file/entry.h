/* The state of a scan of a file of groups, and the parts that read it. */
#ifndef CORE_GROUP_PRESENTATION_FILE_ENTRY_H
#define CORE_GROUP_PRESENTATION_FILE_ENTRY_H

#include "core/base/key_set.h"
#include "core/group/presentation/file/header.h"
#include "core/group/presentation/group_file.h"

typedef struct {
    record_file file;
    int ambient_rank; /* these two are the defaults */
    const char *alphabet;
    const char *const *wanted; /* never NULL */
    group_file_entry each;
    void *context;
    stallings_error *error; /* never NULL */
    int64_t count, line;    /* of groups passed on, and of the last */

    bool is_table;
    columns columns;
    size_t width; /* in cells */
    buffer roles; /* a byte for each */
    buffer keys;  /* of the last object, with a NUL after each */
    size_t cell_of_wanted[GROUP_FILE_MOST_WANTED];
    bool is_found[GROUP_FILE_MOST_WANTED];
    key_set ignored; /* the headings that a note has named */

    buffer notes; /* for the next group */
    buffer relators, joined, scratch;
} group_scan;

/* Every function that returns bool has, when false, set the file's status and the error. */

static inline bool entry_refuse(group_scan *s, const char *message)
{
    return record_refuse(&s->file, (text_place){s->file.line}, message, s->error);
}

/* ---- roles.c ---- */

/* Takes the headings from every `step`th cell of the record at hand, and notes those ignored. */
bool roles_assign(group_scan *s, size_t step);

/* Refuses the file if no headings so far have had one of the wanted columns. */
bool roles_check_wanted(group_scan *s);

/* The text of a row's relators, which are in `words` and perhaps in more cells. NULL when memory
 * runs out. */
const char *roles_join_relators(group_scan *s, cell words);

/* Whether that cell of a row is one of those. */
bool roles_has_relators(const group_scan *s, size_t i);

/* ---- entry.c ---- */

/* Reads the group in the cells of the record at hand, by s->columns, and passes it on. */
bool entry_read(group_scan *s);

/* The same for a record whose only cells are a presentation and perhaps a name. */
bool entry_read_pair(group_scan *s, size_t text, size_t name);

/* Passes on a group that starts on the line of the record at hand. `name` may be NULL. */
bool entry_pass_on(group_scan *s, const presentation *p, const char *name);

/* Parses a group, whose own generators, or their number, come before the defaults. */
stallings_status entry_parse(presentation *p, group_scan *s, const char *text, size_t size,
                             int ambient_rank);

/* ---- line_file.c ---- */

/* Whether the record at hand is a blank line or a comment. */
bool line_file_skips(const record_file *f, char delimiter);

/* Moves to the next record that is neither. Also false at the file's end. */
bool line_file_next(group_scan *s, char delimiter);

/* Reads a file that has a group to each line or statement. */
void line_file_read(group_scan *s);

/* ---- program_file.c ---- */

/* The statements of Magma or GAP that later ones build on. {0} is none. */
typedef struct {
    buffer text, name;  /* from the statement that makes a free group on, and that group's name */
    int64_t line;       /* of that statement */
    int64_t loose_line; /* of a later one that no group has used yet, or 0 */
    size_t list_start;  /* in the text, of a list of relators for the next group; or 0 */
    bool is_used;
} preamble;

/* Whether the line starts with a comment in slashes and stars, or as an assignment does. */
bool program_file_ahead(const preamble *before, const char *line);

/* Reads the statements that start in the record at hand. */
bool program_file_read(group_scan *s, preamble *before);

/* Passes on a free group that nothing has built on, as a group of its own. */
bool program_file_settle(group_scan *s, preamble *before);

#endif

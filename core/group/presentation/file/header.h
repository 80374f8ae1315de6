/* The columns of a table of groups, and the search for its header. */
#ifndef CORE_GROUP_PRESENTATION_FILE_HEADER_H
#define CORE_GROUP_PRESENTATION_FILE_HEADER_H

#include "core/group/presentation/file/record.h"

typedef enum {
    COLUMN_PRESENTATION,
    COLUMN_RELATORS,
    COLUMN_RANK,
    COLUMN_GENERATORS,
    COLUMN_NAME,
    COLUMN_COUNT, /* of generators, under a heading that can mean nothing else */
    COLUMN_KINDS  /* or any other column */
} column_kind;

#define COLUMN_NONE SIZE_MAX

/* Of two headings of a kind, the one with the lesser grade counts. */
typedef enum {
    HEADING_PROPER, /* "relators" */
    HEADING_ALIAS,  /* "rels", "Relator 2" */
    HEADING_SHORT   /* "r2" */
} heading_grade;

typedef struct {
    size_t cell_of[COLUMN_KINDS]; /* or COLUMN_NONE */
    int known;                    /* how many are there */
    bool has_twice;               /* one of them */
    heading_grade grade;          /* of the relators' heading */
} columns;

/* Looks at every `step`th cell of the record at hand, from the first. Case does not count. */
columns columns_of(const record_file *f, size_t step);

/* Whether a column with this heading has relators, beside those of c's own column. */
bool columns_take_more(const columns *c, const char *heading);

bool heading_is_known(const char *heading);

/* Whether they have the same letters and digits, whatever the case. */
bool heading_is(const char *heading, const char *name);

static inline bool columns_give_groups(const columns *c)
{
    return c->cell_of[COLUMN_PRESENTATION] != COLUMN_NONE ||
           c->cell_of[COLUMN_RELATORS] != COLUMN_NONE;
}

typedef struct {
    int64_t line; /* 0 if there is no header */
    char delimiter;
    size_t width; /* in cells */
    columns columns;
} table_header;

/* Finds the first of the held lines that names the most columns, and goes back to the file's start.
 * False when memory runs out. */
bool header_find(table_header *h, record_file *f, stallings_error *error);

#endif

/* The formats of `stallings export`. A new one is a file here, a row of the table in formats.c, and
 * a line of the help below. */
#ifndef CLIENT_EXPORT_FORMATS_H
#define CLIENT_EXPORT_FORMATS_H

#include "core/search/problem/problem.h"
#include "schema/inspect/results.h"

typedef struct {
    const job *job;
    column_set columns;
    bool takes_done_groups; /* and no others */
    buffer out;             /* not yet written */
    int64_t written;        /* results */
    int64_t left_out;
    bool is_used[STALLINGS_MAX_RANK]; /* whether the words so far have each generator */
    int used;
    int64_t ambient_rank; /* of the latest */
    bool has_mixed_ranks;
    index_problem group; /* that export_relators read last */
    int64_t group_line;
} exporter;

/* One result. Its texts, all but the names of its group and its quotient, have only their proper
 * characters. */
typedef struct {
    sqlite3_stmt *query; /* at its row; the columns start with those of `subgroups` */
    row row;             /* with a line, if the job has covers */
    int64_t ambient_rank;
    span name; /* of its group, or empty */
} exported;

typedef struct {
    const char *name;
    void (*start)(exporter *e); /* or NULL */
    bool (*add)(exporter *e, const exported *x, stallings_error *error);
    void (*finish)(exporter *e); /* or NULL; it is not called after a failure */
} export_format;

extern const export_format export_text, export_permutations, export_csv, export_jsonl, export_gap;
extern const export_format quotients_text, quotients_permutations, quotients_csv, quotients_jsonl,
    quotients_gap;

/* The default is first. Each is there for subgroups, and for quotients. */
enum { EXPORT_FORMATS = 5 };
extern const export_format *const export_formats[EXPORT_FORMATS][2];

#define EXPORT_FORMATS_HELP                                                                        \
    "  text          one canonical form to a line, which a `list` job reads back\n"                \
    "  csv, jsonl    the columns of `subgroups`, and any group and invariants\n"                   \
    "  gap           a file that defines the free group F and the list `subgroups`,\n"             \
    "                or `quotients`\n"                                                             \
    "  permutations  those of finite index, as SnapPy's cover() takes them"

typedef struct {
    const char *before, *between; /* a value's name; with no `between` it is left out */
    unsigned quoted_type;         /* 1 << an invariant_type; a quotient's name is always quoted */
    void (*quote)(buffer *out, span text);
    bool has_logarithm; /* after the monodromy order */
} value_style;

extern const value_style values_in_comment, values_in_csv, values_in_json, values_in_gap;

/* Appends each value that the job asked for, or for CSV its name. Betti's number follows the
 * homology. */
void export_values(exporter *e, const exported *x, const value_style *style);
void export_value_names(exporter *e);

/* The name of a column of `subgroups`. A packed subgroup has a number, and no id. */
const char *export_column_name(const exporter *e, int column);

/* The relators of a quotient's group, or NULL. */
const stallings_words *export_relators(exporter *e, const exported *x, stallings_error *error);

/* The head of a file for GAP, which defines F; and a result's record, left open. */
void export_start_gap(exporter *e);
void export_start_record(exporter *e, const exported *x);

#endif

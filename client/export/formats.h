/* The formats of `stallings export`. A new one is a file here, a row of the table in formats.c, and
 * a line of the help below. */
#ifndef CLIENT_EXPORT_FORMATS_H
#define CLIENT_EXPORT_FORMATS_H

#include "schema/job/job.h"
#include "schema/store/covers.h"

typedef struct {
    const job *job;
    buffer out;      /* not yet written */
    int64_t written; /* results */
    int64_t left_out;
    bool is_used[STALLINGS_MAX_RANK]; /* whether the words so far have each generator */
    int used;
    int64_t ambient_rank; /* of the latest */
    bool has_mixed_ranks;
} exporter;

/* One result. Its texts, all but the name, have only their proper characters. */
typedef struct {
    sqlite3_stmt *query; /* at its row; the columns start with those of `subgroups` */
    row row;             /* with a line and invariants, if the job has covers */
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

/* The default is first. */
enum { EXPORT_FORMATS = 5 };
extern const export_format *const export_formats[EXPORT_FORMATS];

#define EXPORT_FORMATS_HELP                                                                        \
    "  text          one canonical form to a line, which a `list` job reads back\n"                \
    "  csv, jsonl    the columns of `subgroups`, and any group and invariants\n"                   \
    "  gap           a file that defines the free group F and the list `subgroups`\n"              \
    "  permutations  those of finite index, as SnapPy's cover() takes them"

/* Appends each invariant that the job asked for, as `before`, its name, `between` and its value. A
 * word gets double quotes if `quotes_words`. Betti's number follows the homology. */
void export_invariants(exporter *e, const exported *x, const char *before, const char *between,
                       bool quotes_words);

#endif

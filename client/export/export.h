/* The formats of `stallings export`. */
#ifndef CLIENT_EXPORT_EXPORT_H
#define CLIENT_EXPORT_EXPORT_H

#include "schema/job/job.h"
#include "schema/store/stored.h"

typedef struct {
    const job *job;
    buffer out;      /* not yet written */
    int64_t written; /* subgroups */
    int64_t left_out;
    bool is_used[STALLINGS_MAX_RANK]; /* whether the words so far have each generator */
    int used;
} exporter;

typedef struct {
    void (*start)(exporter *e); /* or NULL */
    /* `r` is the query's row, whose texts have only their proper characters. */
    bool (*add)(exporter *e, sqlite3_stmt *query, const row *r, stallings_error *error);
    void (*finish)(exporter *e); /* or NULL; it is not called after a failure */
} export_format;

/* In the same order. The names end with NULL. */
extern const char *const export_format_names[];
extern const export_format export_formats[];

#endif

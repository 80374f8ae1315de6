/* Numbering the subgroups of a job that is not packed, in order of line and id. No number is
 * stored, so the first look-up counts them all, and keeps a bounded number of landmarks. */
#ifndef SCHEMA_EXTENSION_SUBGROUPS_PLAIN_H
#define SCHEMA_EXTENSION_SUBGROUPS_PLAIN_H

#include "schema/extension/subgroups/job.h"

/* The columns of plain_scan_row. */
enum {
    PLAIN_AMBIENT_RANK,
    PLAIN_RANK,
    PLAIN_INDEX,
    PLAIN_IS_NORMAL,
    PLAIN_CONJUGATES,
    PLAIN_CANONICAL,
    PLAIN_GRAPH
};

/* {0} is ready. */
typedef struct {
    wanted_rows wanted;
    buffer landmarks;
    sqlite3_stmt *runs, *row;
    int64_t line, id, number;
    int64_t base; /* bit i of `later` is the id base + i */
    uint64_t later;
} plain_scan;

/* Each goes to a row, and returns whether there is one. */
bool plain_scan_start(plain_scan *s, read_job *j, wanted_rows wanted);
bool plain_scan_next(plain_scan *s, read_job *j);

/* Its columns in `subgroups`, or NULL. */
sqlite3_stmt *plain_scan_row(plain_scan *s, read_job *j);

/* The number of a subgroup, or 0. */
int64_t plain_find(plain_scan *s, read_job *j, int64_t line, const stallings_subgroup *h);

void plain_scan_clear(plain_scan *s);

#endif

/* The columns of stallings_subgroups, each computed when it is read. */
#ifndef SCHEMA_EXTENSION_SUBGROUPS_COLUMNS_H
#define SCHEMA_EXTENSION_SUBGROUPS_COLUMNS_H

#include "core/base/watch.h"
#include "core/census/table.h"
#include "schema/extension/subgroups/packed.h"
#include "schema/extension/subgroups/plain.h"

enum {
    SUBGROUPS_JOB,
    SUBGROUPS_LINE,
    SUBGROUPS_NUMBER,
    SUBGROUPS_STORED, /* those of plain_scan_row */
    SUBGROUPS_INDEX = SUBGROUPS_STORED + PLAIN_INDEX,
    SUBGROUPS_INVARIANTS = SUBGROUPS_STORED + PLAIN_GRAPH + 1, /* the table of invariants */
    SUBGROUPS_LOG10 = SUBGROUPS_INVARIANTS + INVARIANT_COUNT
};

/* A place among a job's subgroups. {0} is ready, once the job is open. */
typedef struct {
    watch watch; /* for an interrupt */
    read_job job;
    packed_scan packed;
    plain_scan plain;

    buffer text, action, graph;
    int64_t graph_number;              /* the row whose graph that is */
    char spelled[CODER_MAX_DEGREE][4]; /* each number and a comma */
    uint8_t spelled_size[CODER_MAX_DEGREE];
    table table; /* for canonical forms */
    int table_room;
    invariant_calculator *calculator;
    index_problem group;
    int64_t group_line;
    buffer values[INVARIANT_COUNT];
    int64_t number_of[INVARIANT_COUNT]; /* the row that each value is of */
} subgroup_cursor;

static inline int64_t cursor_number(const subgroup_cursor *c)
{
    return c->job.is_packed ? c->packed.number : c->plain.number;
}

/* Appends the statement that declares them. */
void columns_declare(buffer *out);

/* Gives a column of the row, or fails the job. */
void columns_give(sqlite3_context *result, subgroup_cursor *c, int column);

/* Closes its job too, and leaves {0}. */
void cursor_clear(subgroup_cursor *c);

#endif

/* A condition that the library cannot test by itself: the SQL of `--where`. */
#ifndef CORE_CENSUS_FILTER_H
#define CORE_CENSUS_FILTER_H

#include "core/census/columns.h"

/* What a filter may ask for, beside the invariants and COLUMN_QUOTIENT. */
enum { FILTER_IS_NORMAL = COLUMN_COUNT, FILTER_GRAPH, FILTER_VALUES };

/* A result that has yet to pass. Its values are computed when they are asked for. */
typedef struct filtered_result {
    int64_t index;

    /* The text, empty for NULL, lasts as long as the result. */
    stallings_status (*value)(span *text, struct filtered_result *c, int which,
                              stallings_error *error);
} filtered_result;

typedef struct result_filter {
    bool reads_graph; /* so that conjugates may differ */
    stallings_status (*keeps)(bool *is_kept, struct result_filter *f, filtered_result *c,
                              stallings_error *error);
} result_filter;

#endif

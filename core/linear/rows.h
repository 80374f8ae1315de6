/* A sparse matrix of small integers, stored row after row. */
#ifndef CORE_LINEAR_ROWS_H
#define CORE_LINEAR_ROWS_H

#include "core/linear/computation.h"

/* The sizes of a row's entries add up to less than this, and so do those of a column's. */
enum { ROWS_NORM_LIMIT = 1 << 26 };

typedef struct {
    int32_t value;
    uint32_t column;
} row_term;

typedef struct {
    size_t count, columns;
    size_t *starts; /* row i is terms[starts[i] .. starts[i + 1]) */
    row_term *terms;
} sparse_rows;

/* Makes room for that many terms. Whatever is made here is to be cleared, even after a failure. */
bool rows_init(sparse_rows *a, size_t count, size_t columns, size_t terms, computation *c);

bool rows_transpose(sparse_rows *out, const sparse_rows *a, computation *c);

void rows_clear(sparse_rows *a);

static inline const row_term *rows_first(const sparse_rows *a, size_t i)
{
    return a->terms + a->starts[i];
}

static inline const row_term *rows_end(const sparse_rows *a, size_t i)
{
    return a->terms + a->starts[i + 1];
}

static inline size_t rows_length(const sparse_rows *a, size_t i)
{
    return a->starts[i + 1] - a->starts[i];
}

static inline size_t rows_terms(const sparse_rows *a)
{
    return a->starts[a->count] - a->starts[0];
}

/* A view of `count` rows. */
static inline sparse_rows rows_part(const sparse_rows *a, size_t first, size_t count)
{
    return (sparse_rows){count, a->columns, a->starts + first, a->terms};
}

#endif

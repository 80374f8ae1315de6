#include "core/linear/rows.h"

#include <stdlib.h>

bool rows_init(sparse_rows *a, size_t count, size_t columns, size_t terms, computation *c)
{
    *a = (sparse_rows){count, columns, computation_array(c, count + 2, sizeof *a->starts),
                       computation_array(c, terms, sizeof *a->terms)};
    return a->starts && a->terms;
}

bool rows_transpose(sparse_rows *out, const sparse_rows *a, computation *c)
{
    if (!rows_init(out, a->columns, a->count, rows_terms(a), c))
        return false;
    for (size_t k = a->starts[0]; k < a->starts[a->count]; k++)
        out->starts[a->terms[k].column + 2]++;
    for (size_t j = 0; j < a->columns; j++)
        out->starts[j + 2] += out->starts[j + 1];
    for (size_t i = 0; i < a->count; i++)
        for (const row_term *t = rows_first(a, i); t < rows_end(a, i); t++)
            out->terms[out->starts[t->column + 1]++] = (row_term){t->value, (uint32_t)i};
    return true;
}

void rows_clear(sparse_rows *a)
{
    free(a->starts);
    free(a->terms);
    *a = (sparse_rows){0};
}

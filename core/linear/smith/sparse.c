/* Making a sparse matrix, and copying it out. markowitz.c reduces it. */
#include "core/base/scratch.h"
#include "core/linear/smith/sparse_lists.h"

#include <stdlib.h>

bool sparse_start(sparse_matrix *m, size_t columns)
{
    buffer_reset(&m->relations);
    buffer_reset(&m->terms);
    buffer_reset(&m->holders);
    buffer_reset(&m->heap);
    m->live_relations = m->live_columns = m->live_terms = 0;
    m->generators = columns;
    bool ok = scratch_zeros(&m->columns, columns, sizeof(column)) && buffer_reserve(&m->terms, 0) &&
              buffer_reserve(&m->holders, 0);
    m->columns.size = ok ? columns * sizeof(column) : 0;
    return ok;
}

static int compare_terms(const void *a, const void *b)
{
    return ((const term *)a)->column < ((const term *)b)->column ? -1 : 1;
}

bool sparse_add(void *matrix, const int32_t *word, size_t length, size_t power)
{
    sparse_matrix *m = matrix;
    size_t i = m->relations.size / sizeof(relation);
    term *t = scratch_array(&m->work, length < m->generators ? length : m->generators, sizeof *t);
    buffer_add(&m->relations, &(relation){0}, sizeof(relation));
    if (!t || m->relations.failed || i >= UINT32_MAX)
        return false;
    for (size_t k = 0; k < length; k++)
        column_at(m, (size_t)word[k] / 2)->sum += word[k] & 1 ? -1 : 1;
    size_t count = 0;
    for (size_t k = 0; k < length; k++) {
        uint32_t j = (uint32_t)word[k] / 2;
        if (column_at(m, j)->sum) {
            t[count++] = (term){column_at(m, j)->sum * (int64_t)power, j};
            column_at(m, j)->sum = 0;
            note_term(m, (uint32_t)i, j);
        }
    }
    qsort(t, count, sizeof *t, compare_terms);
    return store(m, (uint32_t)i, t, count);
}

bool sparse_copy(sparse_rows *out, const sparse_matrix *m, bool keeps_columns, computation *c)
{
    size_t columns = m->columns.size / sizeof(column);
    uint32_t *norms = computation_array(c, 2 * columns, sizeof *norms);
    bool ok = rows_init(out, m->live_relations, 0, m->live_terms, c) && norms;
    uint32_t *places = ok ? norms + columns : NULL;
    for (size_t j = 0; ok && j < columns; j++) {
        places[j] = (uint32_t)out->columns;
        out->columns += keeps_columns || column_at(m, j)->terms;
    }
    bool is_small = true;
    for (size_t i = 0, count = 0, size = 0; ok && is_small && count < out->count; i++) {
        const relation *r = relation_at(m, i);
        const term *t = terms_of(m, r);
        for (int64_t k = 0, norm = 0; is_small && k < r->terms.count; k++) {
            norm += llabs(t[k].value);
            is_small = norm < ROWS_NORM_LIMIT &&
                       (norms[t[k].column] += (uint32_t)llabs(t[k].value)) < ROWS_NORM_LIMIT;
            out->terms[size++] = (row_term){(int32_t)t[k].value, places[t[k].column]};
        }
        out->starts[count += r->terms.count > 0] = size;
    }
    if (!is_small)
        rows_clear(out);
    free(norms);
    return ok;
}

void sparse_clear(sparse_matrix *m)
{
    buffer *all[] = {&m->relations, &m->columns, &m->terms, &m->holders, &m->heap, &m->work};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        buffer_clear(all[i]);
}

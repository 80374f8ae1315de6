/* Diagonalizing a sparse matrix by Euclid's algorithm on the least entry, which is nearly always 1.
 * Among equals the pivot is one that adds least to the matrix (Markowitz, 1957). Once the matrix is
 * full, or no pivot keeps its entries within words, dense_reduce takes what is left. */
#include "core/base/scratch.h"
#include "core/linear/smith/sparse_lists.h"

#include <stdlib.h>

enum { THIN_NORM = 1 << 16 };

/* The place of r's best pivot, and how good it is. */
static size_t appraise(heap_entry *worth, const sparse_matrix *m, uint32_t i)
{
    relation *r = relation_at(m, i);
    const term *t = terms_of(m, r);
    size_t best = 0;
    double norm = 0;
    *worth = (heap_entry){INT64_MAX, 0, i};
    for (size_t k = 0; k < r->terms.count; k++) {
        int64_t size = llabs(t[k].value);
        norm += (double)size;
        if (size > worth->key)
            continue;
        heap_entry here = {size, (float)(column_at(m, t[k].column)->terms - 1), i};
        if (heap_before(here, *worth)) {
            *worth = here;
            best = k;
        }
    }
    r->norm = norm;
    worth->tie *= (float)(norm - (double)worth->key);
    return best;
}

/* A relation that has become a worse pivot is found out when its turn comes. */
static void enqueue(sparse_matrix *m, uint32_t i)
{
    relation *r = relation_at(m, i);
    heap_entry worth;
    appraise(&worth, m, i);
    if (r->terms.count && (!r->queued.key || heap_before(worth, r->queued)))
        heap_push(&m->heap, r->queued = worth);
}

static int64_t entry(const sparse_matrix *m, uint32_t i, uint32_t j)
{
    const term *t = terms_of(m, relation_at(m, i));
    size_t count = relation_at(m, i)->terms.count;
    for (; count > 1; count -= count / 2)
        t += t[count / 2].column <= j ? count / 2 : 0;
    return count && t->column == j ? t->value : 0;
}

/* Takes q times relation p from relation i. */
static bool subtract(sparse_matrix *m, uint32_t i, int64_t q, uint32_t p)
{
    const term *a = terms_of(m, relation_at(m, i));
    const term *a_end = a + relation_at(m, i)->terms.count;
    const term *b = terms_of(m, relation_at(m, p));
    const term *b_end = b + relation_at(m, p)->terms.count;
    term *t = scratch_array(&m->work, (size_t)((a_end - a) + (b_end - b)), sizeof *t);
    if (!t)
        return false;
    size_t count = 0;
    for (; b < b_end; b++) {
        while (a < a_end && a->column < b->column)
            t[count++] = *a++;
        int64_t old = a < a_end && a->column == b->column ? a++->value : 0;
        t[count].value = old - q * b->value;
        if (!old)
            note_term(m, i, b->column);
        if (t[count].value)
            t[count++].column = b->column;
        else
            forget_term(m, b->column);
    }
    while (a < a_end)
        t[count++] = *a++;
    return store(m, i, t, count);
}

/* Whether reduce_column is sure to keep every entry within the bound. */
static bool fits(const sparse_matrix *m, uint32_t p, term pivot, double bound)
{
    const column *c = column_at(m, pivot.column);
    double ratio = 2 * relation_at(m, p)->norm / (double)llabs(pivot.value);
    for (uint32_t k = 0; k < c->holders.count; k++) {
        uint32_t i = holders_of(m, c)[k];
        double norm = relation_at(m, i)->norm;
        if (i != p && norm + ratio * norm > bound &&
            norm + ratio * (double)llabs(entry(m, i, pivot.column)) > bound)
            return false;
    }
    return true;
}

/* Reduces the rest of the pivot's column modulo the pivot. */
static bool reduce_column(sparse_matrix *m, uint32_t p, term pivot)
{
    column *c = column_at(m, pivot.column);
    uint32_t kept = 0;
    for (uint32_t k = 0; k < c->holders.count; k++) {
        uint32_t i = holders_of(m, c)[k];
        int64_t q = i == p ? 0 : entry_quotient(entry(m, i, pivot.column), pivot.value);
        if (q && !subtract(m, i, q, p))
            return false;
        if (q)
            enqueue(m, i);
        if (i == p || (llabs(pivot.value) > 1 && entry(m, i, pivot.column)))
            holders_of(m, c)[kept++] = i;
    }
    c->holders.count = kept;
    return true;
}

/* Reduces relation p modulo its pivot, which is alone in its column, and splits off a summand if
 * nothing else is left. */
static bool reduce_relation(abelian_group *g, sparse_matrix *m, uint32_t p, term pivot)
{
    term *t = terms_of(m, relation_at(m, p));
    size_t count = 0;
    for (size_t k = 0; k < relation_at(m, p)->terms.count; k++) {
        if (t[k].column != pivot.column)
            t[k].value -= entry_quotient(t[k].value, pivot.value) * pivot.value;
        if (t[k].value)
            t[count++] = t[k];
        else
            forget_term(m, t[k].column);
    }
    if (count > 1)
        return store(m, p, t, count);
    forget_term(m, pivot.column);
    m->generators--;
    return store(m, p, t, 0) && abelian_add_small(g, llabs(pivot.value));
}

/* Euclid's algorithm ends because the pivot is the least entry. So once a pivot has been passed
 * over, only units and those alone in their column are taken. */
static bool take_next(abelian_group *g, sparse_matrix *m, bool *passed_over, double bound)
{
    heap_entry next = heap_pop(&m->heap);
    relation *r = relation_at(m, next.id);
    if (!r->terms.count || heap_before(next, r->queued) || heap_before(r->queued, next))
        return true;
    r->queued.key = 0;
    heap_entry worth;
    term pivot = terms_of(m, r)[appraise(&worth, m, next.id)];
    bool ok = true;
    if (!heap_before(next, worth)) {
        bool alone = column_at(m, pivot.column)->terms == 1;
        if ((*passed_over && worth.key > 1 && !alone) || !fits(m, next.id, pivot, bound))
            return *passed_over = true;
        ok = reduce_column(m, next.id, pivot) &&
             (column_at(m, pivot.column)->terms > 1 || reduce_relation(g, m, next.id, pivot));
    }
    enqueue(m, next.id);
    return ok;
}

static bool finish_densely(abelian_group *g, sparse_matrix *m, computation *work)
{
    size_t relations = m->relations.size / sizeof(relation);
    dense_matrix dense = {0};
    for (size_t i = 0; i < relations; i++) {
        const relation *r = relation_at(m, i);
        for (size_t k = 0; k < r->terms.count; k++) {
            column *c = column_at(m, terms_of(m, r)[k].column);
            c->sum = c->sum ? c->sum : (int32_t)++dense.columns;
        }
    }
    dense.stride = dense.columns;
    if (!computation_has_room(work, 8 * (double)m->live_relations * (double)dense.stride))
        return false;
    dense.entries = scratch_zeros(&m->work, m->live_relations * dense.stride, sizeof(int64_t));
    for (size_t i = 0; dense.entries && i < relations; i++) {
        const relation *r = relation_at(m, i);
        int64_t *entries = dense.entries + dense.relations * dense.stride;
        for (size_t k = 0; k < r->terms.count; k++)
            entries[column_at(m, terms_of(m, r)[k].column)->sum - 1] = terms_of(m, r)[k].value;
        dense.relations += r->terms.count > 0;
    }
    g->betti += m->generators - dense.columns;
    return computation_check(work, dense.entries != NULL) && dense_reduce(g, &dense, work);
}

/* Takes pivots until the matrix is full or has `most_terms`, or none keeps within the bound. */
static bool take_pivots(abelian_group *g, sparse_matrix *m, size_t most_terms, double bound,
                        computation *c)
{
    buffer_reset(&m->heap);
    for (uint32_t i = 0; i < m->relations.size / sizeof(relation); i++) {
        relation_at(m, i)->queued.key = 0;
        enqueue(m, i);
    }
    bool ok = !m->heap.failed;
    bool passed_over = false;
    while (ok && m->heap.size && m->live_terms <= most_terms &&
           3 * m->live_terms < m->live_relations * m->live_columns) {
        double length = (double)m->live_terms / (double)m->live_relations;
        ok = take_next(g, m, &passed_over, bound) && !m->heap.failed &&
             computation_goes_on(c, 200 + 4 * length * length);
    }
    return computation_check(c, ok);
}

bool sparse_reduce(abelian_group *g, sparse_matrix *m, computation *c)
{
    return take_pivots(g, m, SIZE_MAX, (double)ENTRY_BOUND / 2, c) && finish_densely(g, m, c);
}

bool sparse_thin(abelian_group *g, sparse_matrix *m, size_t most_terms, computation *c)
{
    return take_pivots(g, m, most_terms, THIN_NORM, c);
}

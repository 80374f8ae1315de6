/* How a sparse_matrix is stored. */
#ifndef CORE_LINEAR_SMITH_SPARSE_LISTS_H
#define CORE_LINEAR_SMITH_SPARSE_LISTS_H

#include "core/base/heap.h"
#include "core/linear/smith/sparse.h"

#include <string.h>

typedef struct {
    int64_t value;
    uint32_t column;
} term;

/* A part of `terms` or `holders`. One that outgrows its capacity moves to the end. */
typedef struct {
    size_t start;
    uint32_t count, capacity;
} list;

typedef struct {
    list terms;        /* by column, and none is 0 */
    heap_entry queued; /* its one entry in the heap that is not stale; the key is 0 if none is */
    double norm;       /* the sum of its entries' sizes, when it was last appraised */
} relation;

typedef struct {
    list holders;   /* the relations that have a term here, and some that only had one */
    uint32_t terms; /* exactly */
    int32_t sum;    /* 0, but while a word is being added */
} column;

static inline relation *relation_at(const sparse_matrix *m, size_t i)
{
    return (relation *)m->relations.data + i;
}

static inline column *column_at(const sparse_matrix *m, size_t j)
{
    return (column *)m->columns.data + j;
}

static inline term *terms_of(const sparse_matrix *m, const relation *r)
{
    return (term *)m->terms.data + r->terms.start;
}

static inline uint32_t *holders_of(const sparse_matrix *m, const column *c)
{
    return (uint32_t *)m->holders.data + c->holders.start;
}

static inline bool make_room(buffer *pool, list *l, size_t count, size_t size)
{
    if (count <= l->capacity)
        return true;
    size_t capacity = count + count / 2 + 2;
    char *end = buffer_reserve(pool, capacity * size);
    if (!end)
        return false;
    memcpy(end, pool->data + l->start * size, l->count * size);
    *l = (list){pool->size / size, l->count, (uint32_t)capacity};
    pool->size += capacity * size;
    return true;
}

static inline void note_term(sparse_matrix *m, uint32_t i, uint32_t j)
{
    column *c = column_at(m, j);
    m->live_columns += c->terms++ == 0;
    if (make_room(&m->holders, &c->holders, c->holders.count + 1, sizeof i))
        holders_of(m, c)[c->holders.count++] = i;
}

static inline void forget_term(sparse_matrix *m, uint32_t j)
{
    m->live_columns -= --column_at(m, j)->terms == 0;
}

static inline bool store(sparse_matrix *m, uint32_t i, const term *t, size_t count)
{
    relation *r = relation_at(m, i);
    if (!make_room(&m->terms, &r->terms, count, sizeof *t))
        return false;
    if (count)
        memmove(terms_of(m, r), t, count * sizeof *t);
    m->live_terms += count - r->terms.count;
    m->live_relations += (size_t)((count > 0) - (r->terms.count > 0));
    r->terms.count = (uint32_t)count;
    return !m->holders.failed;
}

#endif

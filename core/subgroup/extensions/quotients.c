/* Folding in a table, with a way back. Every change fills an entry that was NO_VERTEX. */
#include "core/subgroup/extensions/quotients.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    quotients *q;
    int64_t max_steps;
    quotient_visitor visit;
    void *context;
} search;

bool quotients_init(quotients *q, const stallings_subgroup *h)
{
    *q = (quotients){.h = h, .vertices = h->vertices, .arcs = h->arcs};
    q->column = calloc(2 * (size_t)h->ambient_rank, sizeof *q->column);
    if (!q->column)
        return false;
    for (uint32_t arc = 0; arc < h->arcs; arc++)
        q->column[h->label[arc]] = 1;
    for (int x = 0; x < 2 * h->ambient_rank; x++)
        if (q->column[x])
            q->column[x] = (letter)q->letters++;
    size_t entries = (size_t)h->vertices * (q->letters + 1);
    q->parent = malloc(entries * sizeof *q->parent);
    q->changed = calloc(entries, sizeof *q->changed);
    q->pending = calloc(2 * ((size_t)h->arcs + 1), sizeof *q->pending);
    if (!q->parent || !q->changed || !q->pending)
        return false;
    memset(q->parent, NO_VERTEX, entries * sizeof *q->parent);
    q->table = q->parent + h->vertices;
    for (vertex v = 0; v < h->vertices; v++)
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
            q->table[(size_t)v * q->letters + q->column[h->label[arc]]] = h->target[arc];
    return true;
}

void quotients_clear(quotients *q)
{
    free(q->column);
    free(q->parent);
    free(q->changed);
    free(q->pending);
    *q = (quotients){0};
}

static inline void fill(quotients *q, vertex *entry, vertex value)
{
    *entry = value;
    q->changed[q->changes++] = entry;
}

static inline vertex counted_root(quotients *q, vertex v)
{
    for (; q->parent[v] != NO_VERTEX; q->steps++)
        v = q->parent[v];
    return v;
}

/* Identifies the root v with an earlier one, and folds. False if that joins two roots before v. */
static bool identify(quotients *q, vertex earlier, vertex v)
{
    vertex *end = q->pending;
    *end++ = earlier;
    *end++ = v;
    for (const vertex *pair = q->pending; pair < end; pair += 2) {
        vertex a = counted_root(q, pair[0]);
        vertex b = counted_root(q, pair[1]);
        vertex kept = a < b ? a : b;
        vertex lost = a < b ? b : a;
        if (kept == lost)
            continue;
        if (lost < v)
            return false;
        fill(q, &q->parent[lost], kept);
        q->vertices--;
        q->steps += (int64_t)q->letters;
        vertex *into = q->table + (size_t)kept * q->letters;
        const vertex *from = q->table + (size_t)lost * q->letters;
        for (size_t x = 0; x < q->letters; x++) {
            if (from[x] != NO_VERTEX && into[x] == NO_VERTEX) {
                fill(q, &into[x], from[x]);
            } else if (from[x] != NO_VERTEX) {
                *end++ = into[x];
                *end++ = from[x];
                q->arcs--;
            }
        }
    }
    return true;
}

/* Visits the quotient at hand, and then those that differ from it at a vertex from `first` on. */
static bool search_from(const search *s, vertex first, bool rank_rose)
{
    quotients *q = s->q;
    const size_t changes = q->changes;
    const vertex vertices = q->vertices;
    const uint32_t arcs = q->arcs;
    bool going = s->visit(s->context, q, rank_rose);
    for (vertex v = first; going && v < q->h->vertices; v++) {
        q->steps += q->parent[v] == NO_VERTEX ? v : 1;
        for (vertex earlier = 0; going && earlier < v && q->parent[v] == NO_VERTEX; earlier++) {
            if (q->parent[earlier] != NO_VERTEX)
                continue;
            if (identify(q, earlier, v))
                going = search_from(s, v + 1,
                                    (arcs - q->arcs) / 2 < (uint32_t)(vertices - q->vertices));
            while (q->changes > changes)
                *q->changed[--q->changes] = NO_VERTEX;
            q->vertices = vertices;
            q->arcs = arcs;
            going = going && q->steps <= s->max_steps;
        }
    }
    return going;
}

bool quotients_search(quotients *q, int64_t max_steps, quotient_visitor visit, void *context)
{
    q->steps = 0;
    return search_from(&(search){q, max_steps, visit, context}, 1, false);
}

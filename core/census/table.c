#include "core/census/table.h"

#include <stdlib.h>

bool table_init(table *t, int ambient_rank, int max_vertices)
{
    size_t vertices = (size_t)max_vertices;
    size_t slots = vertices * 2 * (size_t)ambient_rank;
    *t = (table){.letters = 2 * ambient_rank};
    t->to = malloc(slots * sizeof *t->to);
    t->spare = malloc(slots * sizeof *t->spare);
    t->label = calloc(7 * vertices, sizeof *t->label);
    t->edges = malloc((slots / 2 + 1) * sizeof *t->edges);
    if (!t->to || !t->spare || !t->label || !t->edges)
        return false;
    t->order = t->label + vertices;
    t->depth = t->order + vertices;
    t->parent = t->depth + vertices;
    t->arrival = t->parent + vertices;
    t->word = t->arrival + vertices;
    return true;
}

void table_clear(table *t)
{
    free(t->to);
    free(t->spare);
    free(t->label);
    free(t->edges);
    buffer_clear(&t->text);
}

int table_add_vertex(table *t)
{
    memset(t->to + t->vertices * t->letters, 0xff, (size_t)t->letters * sizeof *t->to);
    return t->vertices++;
}

/* A breadth-first numbering from `base` in the making. Returns how many vertices have labels. */
static int begin_numbering(table *t, int base)
{
    memset(t->label, 0xff, (size_t)t->vertices * sizeof *t->label);
    t->label[base] = 0;
    t->order[0] = (uint16_t)base;
    return 1;
}

/* The entry at the vertex v and letter x of the renumbered table. Entries are asked for in order.
 */
static inline int renumbered(table *t, int *labelled, int v, int x)
{
    int u = t->to[t->order[v] * t->letters + x];
    if (u == TABLE_NONE)
        return TABLE_NONE;
    if (t->label[u] == TABLE_NONE) {
        t->order[*labelled] = (uint16_t)u;
        t->label[u] = (uint16_t)(*labelled)++;
    }
    return t->label[u];
}

void table_rebase(table *t, int base)
{
    int labelled = begin_numbering(t, base);
    uint16_t *fresh = t->spare;
    for (int v = 0; v < t->vertices; v++)
        for (int x = 0; x < t->letters; x++)
            fresh[v * t->letters + x] = (uint16_t)renumbered(t, &labelled, v, x);
    t->spare = t->to;
    t->to = fresh;
}

int table_compare_base(table *t, int base)
{
    int labelled = begin_numbering(t, base);
    for (int v = 0; v < t->vertices; v++) {
        for (int x = 0; x < t->letters; x++) {
            int difference = renumbered(t, &labelled, v, x) - t->to[v * t->letters + x];
            if (difference)
                return difference;
        }
    }
    return 0;
}

/* Whether every basis word of the conjugate at `base` has at most max_length letters. The word of
 * an edge has as many as the depths of its ends and one. In a cyclic core a tree edge has a longer
 * word beyond it, so tree edges need no exception. */
static bool base_meets_bound(table *t, int base, int max_length)
{
    int labelled = begin_numbering(t, base);
    t->depth[0] = 0;
    for (int v = 0; v < t->vertices; v++) {
        for (int x = 0; x < t->letters; x++) {
            int next = labelled;
            int u = renumbered(t, &labelled, v, x);
            if (u == TABLE_NONE)
                continue;
            if (u == next)
                t->depth[u] = (uint16_t)(t->depth[v] + 1);
            if (t->depth[v] + t->depth[u] + 1 > max_length)
                return false;
        }
    }
    return true;
}

bool table_leads_class(table *t, int max_length)
{
    int degree = 0;
    for (int x = 0; x < t->letters; x++)
        degree += t->to[x] != TABLE_NONE;
    if (degree == 1)
        return false;
    for (int base = 1; base < t->vertices; base++)
        if (table_compare_base(t, base) < 0 && base_meets_bound(t, base, max_length))
            return false;
    return true;
}

void table_make_representative(table *t)
{
    for (int base = 1; base < t->vertices; base++) {
        if (table_compare_base(t, base) < 0) {
            table_rebase(t, base);
            base = 0;
        }
    }
}

uint32_t table_conjugates(table *t)
{
    int symmetries = 1;
    for (int base = 1; base < t->vertices; base++)
        symmetries += table_compare_base(t, base) == 0;
    return (uint32_t)(t->vertices / symmetries);
}

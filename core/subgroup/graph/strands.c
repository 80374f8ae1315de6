/* Writing a graph's strands out, and matching a pattern against them. */
#include "core/subgroup/graph/strands.h"

#include <stdlib.h>

/* The least arc at the end of `arc` that does not go back along it; at a leaf, the one that does.
 */
static uint32_t onward(const stallings_subgroup *h, uint32_t arc)
{
    vertex v = h->target[arc];
    uint32_t next = h->first[v];
    return next + (h->label[next] == letter_inverse(h->label[arc]) && graph_degree(h, v) > 1);
}

static void write_strand(strands *c, const stallings_subgroup *h, vertex v, uint32_t arc)
{
    uint32_t start = c->size;
    do {
        if (c->size - start < (uint32_t)h->vertices)
            c->place[arc] = c->size;
        c->at[c->size] = v;
        c->text[c->size++] = (symbol)(2 * h->label[arc] + 1);
        v = h->target[arc];
        arc = onward(h, arc);
    } while (c->is_cycle ? c->size - start < h->arcs : graph_degree(h, v) == 2);
    c->at[c->size] = v;
    c->text[c->size++] = (symbol)(2 * h->label[arc]);
    for (uint32_t i = start; i < c->size; i++)
        c->stop[i] = c->size - 1;
}

bool strands_init(strands *c, const stallings_subgroup *h)
{
    size_t count = 0;
    for (vertex v = 0; v < h->vertices; v++)
        count += graph_degree(h, v) == 2 ? 0 : graph_degree(h, v);
    *c = (strands){.is_cycle = count == 0};
    size_t size = c->is_cycle ? 2 * (size_t)h->arcs + 2 : h->arcs + count;
    if (size < UINT32_MAX)
        c->place = malloc((h->arcs + 2 * size) * sizeof(uint32_t) + size * sizeof(symbol));
    if (!c->place)
        return false;
    c->stop = c->place + h->arcs;
    c->at = (vertex *)(c->stop + size);
    c->text = (symbol *)(c->at + size);
    for (vertex v = 0; v < h->vertices; v++)
        if (c->is_cycle ? v == 0 : graph_degree(h, v) != 2)
            for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
                write_strand(c, h, v, arc);
    return true;
}

void strands_clear(strands *c)
{
    free(c->place);
    *c = (strands){0};
}

void strands_match(uint32_t *match, const symbol *text, uint32_t size, const symbol *pattern,
                   uint32_t length, const uint32_t *own)
{
    uint32_t from = 0; /* text[from .. to) is a prefix of the pattern, and ends the furthest on */
    uint32_t to = 0;
    if (match == own)
        match[0] = length;
    for (uint32_t i = match == own; i < size; i++) {
        if (i < to && own[i - from] < to - i) {
            match[i] = own[i - from];
            continue;
        }
        from = i;
        to = to > i ? to : i;
        while (to < size && to - i < length && text[to] == pattern[to - i])
            to++;
        match[i] = to - i;
    }
}

/* Sliding arcs in linked lists. */
#include "core/subgroup/automorphism/sliding.h"

#include "core/base/pages.h"
#include "core/subgroup/fold/folding.h"

#include <stdlib.h>

enum { IN_SET = -1 };

static inline letter arc_letter(const sliding *s, uint32_t arc)
{
    return (letter)(2 * s->edges[arc / 2].generator + arc % 2);
}

static inline vertex *arc_start(const sliding *s, uint32_t arc)
{
    return &s->edges[arc / 2].start[arc % 2];
}

static inline uint32_t *arc_next(const sliding *s, uint32_t arc)
{
    return &s->edges[arc / 2].next[arc % 2];
}

/* Where v's list has, or would have, an arc with the letter x. */
static inline uint32_t *place_of(const sliding *s, vertex v, letter x)
{
    uint32_t *place = &s->first[v];
    while (*place != NO_ARC && arc_letter(s, *place) < x)
        place = arc_next(s, *place);
    return place;
}

static inline void attach(sliding *s, uint32_t arc)
{
    uint32_t *place = place_of(s, *arc_start(s, arc), arc_letter(s, arc));
    *arc_next(s, arc) = *place;
    *place = arc;
}

static inline void detach(sliding *s, uint32_t arc)
{
    *place_of(s, *arc_start(s, arc), arc_letter(s, arc)) = *arc_next(s, arc);
}

static inline void touch(sliding *s, vertex v)
{
    if (!s->letters_at[v])
        return;
    hypergraph_remove(&s->hypergraph, s->letters_at[v]);
    s->letters_at[v] = NULL;
    s->touched[s->touched_count++] = v;
}

static vertex add_vertex(sliding *s)
{
    vertex v = s->spare_count ? s->spare[--s->spare_count] : s->vertices_made++;
    s->first[v] = NO_ARC;
    s->letters_at[v] = NULL;
    s->touched[s->touched_count++] = v;
    s->vertices++;
    return v;
}

/* Returns its arc with the letter x. Neither arc is attached. */
static uint32_t add_edge(sliding *s, vertex from, letter x, vertex to)
{
    uint32_t e = s->spare_edge;
    if (e == NO_ARC)
        e = s->edges_made++;
    else
        s->spare_edge = s->edges[e].older;
    sliding_generator *g = &s->generators[x / 2];
    s->edges[e] = (sliding_edge){.older = g->newest, .newer = NO_ARC, .generator = x / 2};
    s->edges[e].start[x % 2] = from;
    s->edges[e].start[1 - x % 2] = to;
    if (g->count++)
        s->edges[g->newest].newer = e;
    g->newest = e;
    return 2 * e + x % 2;
}

static void remove_edge(sliding *s, uint32_t e)
{
    sliding_edge *edge = &s->edges[e];
    sliding_generator *g = &s->generators[edge->generator];
    detach(s, 2 * e);
    detach(s, 2 * e + 1);
    *(edge->newer == NO_ARC ? &g->newest : &s->edges[edge->newer].older) = edge->older;
    if (edge->older != NO_ARC)
        s->edges[edge->older].newer = edge->newer;
    g->count--;
    edge->older = s->spare_edge;
    s->spare_edge = e;
}

/* Gives the touched vertices their hyperedges. */
static bool settle(sliding *s)
{
    for (vertex i = 0; i < s->touched_count; i++) {
        vertex v = s->touched[i];
        uint32_t degree = 0;
        for (uint32_t arc = s->first[v]; arc != NO_ARC; arc = *arc_next(s, arc))
            s->letters[degree++] = arc_letter(s, arc);
        if (degree && !(s->letters_at[v] = hypergraph_add(&s->hypergraph, s->letters, degree)))
            return false;
    }
    s->touched_count = 0;
    return true;
}

static void *large_array(size_t count, size_t size)
{
    return pages_large(calloc(count, size), count * size);
}

/* Before its leaves are cut off, a move has added at most a vertex and an edge at each vertex. */
static bool allocate(sliding *s, const stallings_subgroup *h)
{
    size_t vertices = 2 * (size_t)h->vertices;
    size_t edges = h->arcs / 2 + 1 + (size_t)h->vertices;
    size_t generators = (size_t)h->ambient_rank + 1;
    if (edges >= INT32_MAX || vertices >= INT32_MAX)
        return false;
    s->edges = large_array(edges, sizeof *s->edges);
    s->first = large_array(vertices, sizeof *s->first);
    s->letters_at = large_array(vertices, sizeof(hyperedge *));
    s->touched = large_array(vertices, sizeof *s->touched);
    s->spare = large_array(vertices, sizeof *s->spare);
    s->generators = calloc(generators, sizeof *s->generators);
    s->letters = calloc(2 * generators, sizeof *s->letters);
    s->score = calloc(2 * generators, sizeof *s->score);
    return s->edges && s->first && s->letters_at && s->touched && s->spare && s->generators &&
           s->letters && s->score && hypergraph_init(&s->hypergraph, (uint32_t)h->vertices);
}

bool sliding_init(sliding *s, const stallings_subgroup *h)
{
    *s = (sliding){.ambient_rank = h->ambient_rank, .spare_edge = NO_ARC};
    if (!allocate(s, h))
        return false;
    for (int g = 0; g <= h->ambient_rank; g++)
        s->generators[g].newest = NO_ARC;
    for (vertex v = 0; v < h->vertices; v++)
        add_vertex(s);
    add_edge(s, 0, (letter)(2 * h->ambient_rank), NO_VERTEX);
    for (vertex v = 0; v < h->vertices; v++)
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
            if (h->label[arc] % 2 == 0)
                add_edge(s, v, h->label[arc], h->target[arc]);
    /* From the last letter down, so that each arc goes at the front of its list. */
    for (int x = 2 * h->ambient_rank; x >= 0; x--)
        for (uint32_t e = s->generators[x / 2].newest; e != NO_ARC; e = s->edges[e].older)
            attach(s, 2 * e + (uint32_t)x % 2);
    return settle(s);
}

void sliding_clear(sliding *s)
{
    hypergraph_clear(&s->hypergraph);
    free(s->edges);
    free(s->first);
    free(s->letters_at);
    free(s->touched);
    free(s->spare);
    free(s->generators);
    free(s->letters);
    free(s->score);
    *s = (sliding){0};
}

/* Where x leads from v, by a new edge if need be. */
static vertex follow(sliding *s, vertex v, letter x)
{
    uint32_t arc = *place_of(s, v, x);
    if (arc == NO_ARC || arc_letter(s, arc) != x) {
        arc = add_edge(s, v, x, add_vertex(s));
        attach(s, arc);
        attach(s, arc ^ 1);
    }
    return *arc_start(s, arc ^ 1);
}

static void cut_leaves(sliding *s, vertex v)
{
    while (s->first[v] != NO_ARC && *arc_next(s, s->first[v]) == NO_ARC) {
        uint32_t arc = s->first[v];
        s->spare[s->spare_count++] = v;
        s->vertices--;
        v = *arc_start(s, arc ^ 1);
        touch(s, v);
        remove_edge(s, arc / 2);
    }
}

bool sliding_move(sliding *s, const move *m)
{
    for (const letter *x = m->set; x < m->set + m->size; x++) {
        uint32_t newest = s->generators[*x / 2].newest;
        for (uint32_t e = newest; e != NO_ARC; e = s->edges[e].older) {
            vertex *start = &s->edges[e].start[*x % 2];
            touch(s, *start);
            detach(s, 2 * e + *x % 2);
            *start = follow(s, *start, m->multiplier);
            touch(s, *start);
        }
        for (uint32_t e = newest; e != NO_ARC; e = s->edges[e].older)
            attach(s, 2 * e + *x % 2);
    }
    for (vertex i = 0; i < s->touched_count; i++)
        cut_leaves(s, s->touched[i]);
    return settle(s);
}

/* A vertex with letters in the set and outside it costs a new edge, unless it has the multiplier,
 * and goes if that is its only letter outside. This scores one, if x is its first letter in the
 * set, listing the letters that it scores first. Returns the cost. */
static int32_t score_vertex(sliding *s, uint32_t *listed, const hyperedge *e, letter x)
{
    uint32_t outside = 0;
    for (const letter *y = e->letters; y < e->letters + e->size; y++) {
        if (s->score[*y] == IN_SET && *y < x)
            return 0;
        outside += s->score[*y] != IN_SET;
    }
    for (const letter *y = e->letters; y < e->letters + e->size; y++) {
        if (s->score[*y] == 0)
            s->letters[(*listed)++] = *y;
        if (s->score[*y] != IN_SET)
            s->score[*y] += outside == 1 ? 2 : 1;
    }
    return outside > 0;
}

uint32_t sliding_best_multiplier(move *m, sliding *s)
{
    for (uint32_t i = 0; i < m->size; i++)
        s->score[m->set[i]] = IN_SET;
    uint32_t listed = 0;
    int32_t cost = 0;
    for (const letter *x = m->set; x < m->set + m->size; x++)
        for (uint32_t e = s->generators[*x / 2].newest; e != NO_ARC; e = s->edges[e].older)
            cost += score_vertex(s, &listed, s->letters_at[s->edges[e].start[*x % 2]], *x);
    int32_t best = cost;
    for (const letter *y = s->letters; y < s->letters + listed; y++) {
        if (s->score[*y] > best && *y / 2 < s->ambient_rank &&
            s->score[letter_inverse(*y)] != IN_SET) {
            best = s->score[*y];
            m->multiplier = *y;
        }
        s->score[*y] = 0;
    }
    for (uint32_t i = 0; i < m->size; i++)
        s->score[m->set[i]] = 0;
    return (uint32_t)(best - cost);
}

stallings_status sliding_subgroup(stallings_subgroup **h, const sliding *s, stallings_error *error)
{
    vertex *number = s->touched; /* which is idle between moves */
    for (vertex v = 0, count = 0; v < s->vertices_made; v++)
        if (s->letters_at[v])
            number[v] = count++;
    folding f;
    folding_init(&f, s->ambient_rank, (size_t)s->vertices);
    for (int g = 0; g < s->ambient_rank; g++) {
        for (uint32_t e = s->generators[g].newest; e != NO_ARC; e = s->edges[e].older) {
            const vertex *start = s->edges[e].start;
            folding_add_edge(&f, number[start[0]], (letter)(2 * g), number[start[1]]);
        }
    }
    return folding_finish(h, &f, number[s->edges[0].start[0]], error);
}

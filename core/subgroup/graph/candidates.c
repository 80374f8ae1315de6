/* Two ways to rule out bases without comparing their tables. */
#include "core/subgroup/graph/candidates.h"

#include "core/base/rng.h"
#include "core/subgroup/graph/strands.h"

#include <stdlib.h>

/* The arc after the way back, among those at the end of `arc`. This permutes the arcs. In a cover
 * its cycles are those of each generator and of the product of all. */
static uint32_t turn(const stallings_subgroup *h, uint32_t arc)
{
    uint32_t next = graph_reverse(h, arc) + 1;
    vertex v = h->target[arc];
    return next == h->first[v + 1] ? h->first[v] : next;
}

/* Colours are hashes. Two that collide only leave more candidates. */
static void colour_vertices(uint32_t *colour, bool *seen, const stallings_subgroup *h)
{
    for (uint32_t start = 0; start < h->arcs; start++) {
        uint64_t length = 0;
        for (uint32_t arc = start; !seen[arc]; arc = turn(h, arc), length++)
            seen[arc] = true;
        for (uint32_t arc = start, i = 0; i < length; arc = turn(h, arc), i++)
            colour[h->target[arc]] += (uint32_t)rng_mix(length << 16, h->label[arc]);
    }
    for (vertex v = 0; v < h->vertices; v++)
        colour[v] %= (uint32_t)h->vertices;
}

bool candidates_keep_rarest(bool *candidate, const stallings_subgroup *h)
{
    size_t n = (size_t)h->vertices;
    uint32_t *colour = calloc(2 * n * sizeof *colour + h->arcs, 1);
    if (!colour)
        return false;
    uint32_t *count = colour + n;
    colour_vertices(colour, (bool *)(count + n), h);
    for (size_t v = 0; v < n; v++)
        count[colour[v]]++;
    uint32_t rarest = 0;
    for (uint32_t c = 0; c < n; c++)
        if (count[c] && (!count[rarest] || count[c] < count[rarest]))
            rarest = c;
    for (size_t v = 0; v < n; v++)
        candidate[v] = colour[v] == rarest;
    free(colour);
    return true;
}

/* From a vertex of degree 2, a table begins by reading its strand in both directions, a symbol from
 * each in turn, up to the first stop. Call that the vertex's reading. */
typedef struct {
    const stallings_subgroup *h;
    strands strands;
    vertex pivot;
    uint32_t length[2]; /* of the pivot's text in each direction, with the stop */
    uint32_t *match[2]; /* of each place with that text */
    uint32_t *own;
} readings;

static uint32_t place_of(const readings *r, vertex v, int side)
{
    return r->strands.place[r->h->first[v] + (uint32_t)side];
}

static uint32_t distance_to_stop(const readings *r, vertex v, int side)
{
    uint32_t place = place_of(r, v, side);
    return r->strands.stop[place] - place;
}

static void set_pivot(readings *r, vertex pivot)
{
    const strands *c = &r->strands;
    r->pivot = pivot;
    for (int side = 0; side < 2; side++) {
        const symbol *pattern = c->text + place_of(r, pivot, side);
        uint32_t length =
            c->is_cycle ? (uint32_t)r->h->vertices : distance_to_stop(r, pivot, side) + 1;
        r->length[side] = length;
        strands_match(r->own, pattern, length, pattern, length, r->own);
        strands_match(r->match[side], c->text, c->size, pattern, length, r->own);
    }
}

/* The sign of v's reading less the pivot's. */
static int compare_with_pivot(const readings *r, vertex v)
{
    uint32_t decided[2];
    for (int side = 0; side < 2; side++) {
        uint32_t match = r->match[side][place_of(r, v, side)];
        decided[side] = match - (match == r->length[side]);
    }
    int side = decided[1] < decided[0];
    const symbol *text = r->strands.text + decided[side];
    return text[place_of(r, v, side)] - text[place_of(r, r->pivot, side)];
}

/* Leaves the least reading of the vertices, of which there is at least one, as the pivot's. Each
 * round keeps those below a random pivot: half of them, on average. */
static void select_least(readings *r, vertex *vertices, uint32_t count)
{
    rng random = {0};
    while (count) {
        set_pivot(r, vertices[rng_below(&random, count)]);
        uint32_t kept = 0;
        for (uint32_t i = 0; i < count; i++)
            if (compare_with_pivot(r, vertices[i]) < 0)
                vertices[kept++] = vertices[i];
        count = kept;
    }
}

/* From the middle of a strand the two directions may meet, which makes the table less than the
 * reading says. */
static bool is_middle(const readings *r, vertex v)
{
    int64_t lean = (int64_t)distance_to_stop(r, v, 0) - distance_to_stop(r, v, 1);
    return !r->strands.is_cycle && lean >= -1 && lean <= 1;
}

static void thin(bool *candidate, readings *r, vertex *vertices)
{
    uint32_t count = 0;
    for (vertex v = 0; v < r->h->vertices; v++)
        if (candidate[v] && graph_degree(r->h, v) == 2)
            vertices[count++] = v;
    select_least(r, vertices, count);
    for (vertex v = 0; v < r->h->vertices; v++)
        if (candidate[v] && graph_degree(r->h, v) == 2)
            candidate[v] = is_middle(r, v) || compare_with_pivot(r, v) == 0;
}

bool candidates_thin_strands(bool *candidate, const stallings_subgroup *h)
{
    readings r = {.h = h};
    size_t n = (size_t)h->vertices;
    if (strands_init(&r.strands, h))
        r.own = calloc(2 * (n + r.strands.size) + 1, sizeof *r.own);
    bool ok = r.own != NULL;
    if (ok) {
        r.match[0] = r.own + n + 1;
        r.match[1] = r.match[0] + r.strands.size;
        thin(candidate, &r, (vertex *)(r.match[1] + r.strands.size));
    }
    free(r.own);
    strands_clear(&r.strands);
    return ok;
}

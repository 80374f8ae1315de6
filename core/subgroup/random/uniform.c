/* Drawing partial injections, and rejecting the graphs that are no subgroup's. */
#include "core/subgroup/random/uniform.h"

#include "core/base/pages.h"
#include "core/base/rng.h"
#include "core/subgroup/graph/graph.h"
#include "core/word/signed.h"

#include <stdlib.h>
#include <string.h>

enum { LOOK_AHEAD = 16 };

typedef struct {
    rng random;
    uint32_t vertices, letters, arcs;
    vertex *table;   /* for each vertex, where each letter leads, or NO_VERTEX */
    vertex *scratch; /* one to a vertex */
} draft;

/* True with probability exactly p / q, for 0 < q < 2^63. */
static bool chance(rng *r, uint64_t p, uint64_t q)
{
    for (int unused_bits = __builtin_clzll(q);;) {
        uint64_t x = rng_next(r) >> unused_bits;
        if (x < q)
            return x < p;
    }
}

/* How many of n points a uniform partial injection leaves undefined. With w(j) of them leaving j,
 * w(j + 1) / w(j) = (n - j) / (j + 1)^2. So a uniform j is kept with probability w(j) / w(mode), a
 * product of such fractions, each at most 1 and each tried in turn, the least first. That avoids
 * the paper's table of numbers with n log n bits. Expected O(n^(3/4)). */
static uint32_t draw_undefined(rng *r, uint32_t n)
{
    uint64_t mode = 0;
    while ((mode + 1) * (mode + 1) < n - mode)
        mode++;
    for (;;) {
        uint32_t drawn = rng_below(r, n + 1);
        uint64_t j = drawn;
        while (j > mode && chance(r, n - j + 1, j * j))
            j--;
        while (j < mode && chance(r, (j + 1) * (j + 1), n - j))
            j++;
        if (j == mode)
            return drawn;
    }
}

static void draw_generator(draft *d, uint32_t x, uint32_t undefined)
{
    vertex *image = d->scratch;
    for (uint32_t v = 0; v < d->vertices; v++) {
        uint32_t other = rng_below(&d->random, v + 1);
        image[v] = image[other];
        image[other] = (vertex)v;
    }
    d->arcs += 2 * (d->vertices - undefined);
    while (undefined > 0) {
        uint32_t v = rng_below(&d->random, d->vertices);
        undefined -= image[v] != NO_VERTEX;
        image[v] = NO_VERTEX;
    }
    for (size_t v = 0; v < d->vertices; v++) {
        d->table[v * d->letters + x] = image[v];
        if (image[v] != NO_VERTEX)
            d->table[(size_t)image[v] * d->letters + x + 1] = (vertex)v;
    }
}

static void draw_table(draft *d, bool finite_index)
{
    memset(d->table, NO_VERTEX, (size_t)d->vertices * d->letters * sizeof *d->table);
    d->arcs = 0;
    for (uint32_t x = 0; x < d->letters; x += 2)
        draw_generator(d, x, finite_index ? 0 : draw_undefined(&d->random, d->vertices));
}

/* In rank 1 nearly every draw would be rejected, and above one vertex only the cycle is left. */
static void make_cycle(draft *d)
{
    for (size_t v = 0; v < d->vertices; v++) {
        d->table[2 * v] = (vertex)((v + 1) % d->vertices);
        d->table[2 * v + 1] = (vertex)((v + d->vertices - 1) % d->vertices);
    }
    d->arcs = 2 * d->vertices;
}

/* Fills in g, numbered from vertex 0. False if it is not connected or has another leaf. */
static bool number_table(stallings_subgroup *g, draft *d)
{
    vertex *number = memset(d->scratch, 0, d->vertices * sizeof *number); /* one more, or 0 */
    uint32_t *queue = g->first; /* an entry is read just before its place is needed */
    vertex met = number[0] = 1;
    uint32_t arcs = queue[0] = 0;
    for (vertex v = 0; v < met; v++) {
        if (v + LOOK_AHEAD < met)
            __builtin_prefetch(d->table + (size_t)queue[v + LOOK_AHEAD] * d->letters);
        const vertex *targets = d->table + (size_t)queue[v] * d->letters;
        g->first[v] = arcs;
        for (uint32_t x = 0; x < d->letters; x++) {
            if (targets[x] == NO_VERTEX)
                continue;
            if (!number[targets[x]]) {
                queue[met] = (uint32_t)targets[x];
                number[targets[x]] = ++met;
            }
            g->label[arcs] = (letter)x;
            g->target[arcs++] = number[targets[x]] - 1;
        }
        if (v > 0 && arcs - g->first[v] < 2)
            return false;
    }
    g->first[met] = arcs;
    return met == g->vertices;
}

/* NULL when memory runs out. */
static stallings_subgroup *draw_graph(draft *d, bool finite_index)
{
    for (;;) {
        if (d->letters == 2 && d->vertices > 1)
            make_cycle(d);
        else
            draw_table(d, finite_index);
        stallings_subgroup *g = graph_new((int)d->letters / 2, (vertex)d->vertices, d->arcs);
        if (!g || number_table(g, d))
            return g;
        stallings_subgroup_free(g);
    }
}

stallings_status uniform_check(int ambient_rank, int64_t vertices, stallings_error *error)
{
    stallings_status status = signed_check_rank(ambient_rank, error);
    if (status)
        return status;
    if (vertices < 1)
        return error_set(error, STALLINGS_BAD_INPUT, "a graph has at least one vertex");
    return vertices > STALLINGS_MAX_LETTERS / ambient_rank ? graph_too_large(error) : STALLINGS_OK;
}

stallings_status uniform_subgroup(stallings_subgroup **h, int ambient_rank, int64_t vertices,
                                  bool finite_index, uint64_t seed, stallings_error *error)
{
    *h = NULL;
    stallings_status status = uniform_check(ambient_rank, vertices, error);
    if (status)
        return status;
    draft d = {{seed}, (uint32_t)vertices, 2 * (uint32_t)ambient_rank};
    size_t cells = (size_t)d.vertices * (d.letters + 1);
    d.scratch = pages_large(calloc(cells, sizeof(vertex)), cells * sizeof(vertex));
    if (!d.scratch)
        return error_no_memory(error);
    d.table = d.scratch + d.vertices;
    stallings_subgroup *g = draw_graph(&d, finite_index);
    free(d.scratch);
    return graph_finish(h, g, error);
}

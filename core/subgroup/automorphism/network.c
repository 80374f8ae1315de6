/* Building the network, and pushing flow along shortest paths. */
#include "core/subgroup/automorphism/network.h"

#include <string.h>

#define UNBOUNDED (UINT32_MAX / 2)
#define UNREACHED UINT32_MAX

static bool make_room(network *n, const hypergraph *g)
{
    size_t nodes = n->letters;
    size_t arcs = 0;
    for (uint32_t i = 0; i < g->count; i++) {
        size_t size = g->all[i]->size;
        nodes += size == 2 ? 0 : 2;
        arcs += size == 2 ? 2 : 2 + 4 * size;
    }
    buffer_reset(&n->memory);
    if (arcs >= UINT32_MAX ||
        !buffer_reserve(&n->memory, 4 * (nodes + 1 + arcs) * sizeof(uint32_t)))
        return false;
    n->nodes = (uint32_t)nodes;
    n->arcs = (uint32_t)arcs;
    n->first = (uint32_t *)n->memory.data;
    n->distance = n->first + nodes + 1;
    n->current = n->distance + nodes;
    n->queue = n->current + nodes;
    n->head = n->queue + nodes;
    n->mate = n->head + arcs;
    n->capacity = n->mate + arcs;
    n->unused = n->capacity + arcs;
    return true;
}

/* Sets each first[v] to where v's arcs will end. Joining then counts it down. */
static void count_arcs(network *n, const hypergraph *g)
{
    memset(n->first, 0, ((size_t)n->nodes + 1) * sizeof *n->first);
    for (uint32_t i = 0, node = n->letters; i < g->count; i++) {
        const hyperedge *e = g->all[i];
        for (uint32_t j = 0; j < e->size; j++)
            n->first[e->letters[j]] += e->size == 2 ? 1 : 2;
        if (e->size != 2) {
            n->first[node] = n->first[node + 1] = e->size + 1;
            node += 2;
        }
    }
    for (uint32_t v = 0; v < n->nodes; v++)
        n->first[v + 1] += n->first[v];
}

static void join(network *n, uint32_t from, uint32_t to, uint32_t forth, uint32_t back)
{
    uint32_t arc = --n->first[from];
    uint32_t mate = --n->first[to];
    n->head[arc] = to;
    n->head[mate] = from;
    n->mate[arc] = mate;
    n->mate[mate] = arc;
    n->capacity[arc] = forth;
    n->capacity[mate] = back;
}

bool network_build(network *n, const hypergraph *g, uint32_t letters)
{
    n->letters = letters;
    if (!make_room(n, g))
        return false;
    count_arcs(n, g);
    for (uint32_t i = 0, node = letters; i < g->count; i++) {
        const hyperedge *e = g->all[i];
        if (e->size == 2) {
            join(n, e->letters[0], e->letters[1], e->weight, e->weight);
            continue;
        }
        for (uint32_t j = 0; j < e->size; j++) {
            join(n, e->letters[j], node, UNBOUNDED, 0);
            join(n, node + 1, e->letters[j], UNBOUNDED, 0);
        }
        join(n, node, node + 1, e->weight, 0);
        node += 2;
    }
    return true;
}

void network_clear(network *n)
{
    buffer_clear(&n->memory);
    *n = (network){0};
}

/* Finds distances over arcs that have room, from the letter x or `backward` to it, until its
 * inverse is met. Returns whether it was. */
static bool measure(network *n, letter x, bool backward)
{
    memset(n->distance, 0xff, n->nodes * sizeof *n->distance);
    n->distance[x] = 0;
    n->queue[0] = x;
    for (uint32_t done = 0, met = 1; done < met; done++) {
        uint32_t v = n->queue[done];
        for (uint32_t arc = n->first[v]; arc < n->first[v + 1]; arc++) {
            uint32_t t = n->head[arc];
            if (n->distance[t] != UNREACHED || !n->unused[backward ? n->mate[arc] : arc])
                continue;
            n->distance[t] = n->distance[v] + 1;
            n->current[t] = n->first[t];
            n->queue[met++] = t;
            if (t == letter_inverse(x))
                return true;
        }
    }
    return false;
}

/* Fills a path of *length arcs, and shortens it to the part that still has room. */
static uint32_t augment(network *n, const uint32_t *path, uint32_t *length)
{
    uint32_t tightest = 0;
    for (uint32_t i = 1; i < *length; i++)
        if (n->unused[path[i]] < n->unused[path[tightest]])
            tightest = i;
    uint32_t amount = n->unused[path[tightest]];
    for (uint32_t i = 0; i < *length; i++) {
        n->unused[path[i]] -= amount;
        n->unused[n->mate[path[i]]] += amount;
    }
    *length = tightest;
    return amount;
}

/* Pushes flow from x until every shortest path to its inverse is full. Returns the amount. */
static uint32_t block(network *n, letter x)
{
    uint32_t *path = n->queue;
    uint32_t flow = 0;
    for (uint32_t length = 0;;) {
        uint32_t v = length ? n->head[path[length - 1]] : x;
        if (n->distance[v] == 0) {
            flow += augment(n, path, &length);
            continue;
        }
        uint32_t arc = n->current[v];
        uint32_t nearer = n->distance[v] - 1;
        while (arc < n->first[v + 1] && (n->distance[n->head[arc]] != nearer || !n->unused[arc]))
            arc++;
        n->current[v] = arc;
        if (arc < n->first[v + 1])
            path[length++] = arc;
        else if (length-- == 0)
            return flow;
        else
            n->distance[v] = UNREACHED;
    }
}

uint32_t network_cut(network *n, letter x, uint32_t bound)
{
    memcpy(n->unused, n->capacity, n->arcs * sizeof *n->unused);
    uint32_t flow = 0;
    while (flow < bound && measure(n, letter_inverse(x), true))
        flow += block(n, x);
    return flow;
}

uint32_t network_side(letter *side, network *n, letter x, bool of_inverse)
{
    letter start = of_inverse ? letter_inverse(x) : x;
    measure(n, start, of_inverse);
    uint32_t count = 0;
    for (uint32_t y = 0; y < n->letters; y++)
        if (y != start && n->distance[y] != UNREACHED)
            side[count++] = (letter)y;
    return count;
}

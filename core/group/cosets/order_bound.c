/* Down a chain of stabilizers, each stood in for by a few of its elements: random ones of the group
 * above, by product replacement, brought back to the point along a Schreier tree. They may generate
 * less than the stabilizer, so the product of the orbits' sizes is at most the order. See Holt,
 * Eick and O'Brien, Handbook of Computational Group Theory, 3.2.2 and 4.4. */
#include "core/group/cosets/order_bound.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_ELEMENTS = 36, /* enough for any group of order below 2^31 */
    FEWEST_ELEMENTS = 4,
    POINTS_KEPT = 1 << 22, /* in all the elements together, unless they are the fewest */
    SPARE_ARRAYS = 5,
    STIRS = 8, /* for each element, at each level */
    STEPS_ALLOWED = 1 << 29
};

typedef struct {
    size_t degree;
    uint32_t count;
    vertex *elements, *next; /* `count` permutations each: this level's, and the one below */
    vertex *parent, *via;    /* the Schreier tree: NO_VERTEX outside the orbit */
    vertex *queue, *path, *inverse;
    int64_t steps_left;
    rng random;
} chain;

static vertex *element(const chain *c, uint32_t i)
{
    return c->elements + i * c->degree;
}

/* p becomes p q. */
static void multiply(chain *c, vertex *p, const vertex *q)
{
    for (size_t v = 0; v < c->degree; v++)
        p[v] = q[p[v]];
    c->steps_left -= (int64_t)c->degree;
}

static void set_identity(const chain *c, vertex *p)
{
    for (size_t v = 0; v < c->degree; v++)
        p[v] = (vertex)v;
}

/* Each element is a generator, or a product of some if there are more of those. */
static void take_generators(chain *c, const stallings_subgroup *h)
{
    uint32_t generators = (uint32_t)h->ambient_rank;
    for (uint32_t i = 0; i < c->count; i++) {
        vertex *p = element(c, i);
        set_identity(c, p);
        for (uint32_t g = 0; g < generators; g++)
            if (g == i % generators || (g >= c->count && rng_below(&c->random, 2)))
                for (size_t v = 0; v < c->degree; v++)
                    p[v] = h->target[h->first[p[v]] + 2 * g];
    }
}

static void stir(chain *c, uint32_t rounds)
{
    for (uint32_t i = 0; i < rounds * c->count; i++) {
        uint32_t other = (i + 1 + rng_below(&c->random, c->count - 1)) % c->count;
        multiply(c, element(c, i % c->count), element(c, other));
    }
}

static vertex moved_point(const chain *c)
{
    for (size_t i = 0; i < c->count * c->degree; i++)
        if ((size_t)c->elements[i] != i % c->degree)
            return c->elements[i];
    return NO_VERTEX;
}

/* Returns the size of the orbit. */
static int64_t grow_tree(chain *c, vertex root)
{
    memset(c->parent, NO_VERTEX, c->degree * sizeof(vertex));
    size_t met = 1;
    c->queue[0] = c->parent[root] = root;
    for (size_t i = 0; i < met; i++) {
        for (uint32_t j = 0; j < c->count; j++) {
            vertex image = element(c, j)[c->queue[i]];
            if (c->parent[image] == NO_VERTEX) {
                c->parent[image] = c->queue[i];
                c->via[image] = (vertex)j;
                c->queue[met++] = image;
            }
        }
    }
    return (int64_t)met;
}

/* p becomes p u^-1, where u is the tree's way from the root to the root's image. */
static void bring_back(chain *c, vertex *p, vertex root)
{
    size_t length = 0;
    for (vertex v = p[root]; v != root; v = c->parent[v])
        c->queue[length++] = c->via[v];
    set_identity(c, c->path);
    while (length > 0 && c->steps_left > 0)
        multiply(c, c->path, element(c, (uint32_t)c->queue[--length]));
    for (size_t v = 0; v < c->degree; v++)
        c->inverse[c->path[v]] = (vertex)v;
    multiply(c, p, c->inverse);
}

/* The elements become some that fix the root, unless the steps run out. */
static void descend(chain *c, vertex root)
{
    for (uint32_t i = 0; i < c->count; i++) {
        vertex *p = c->next + i * c->degree;
        memcpy(p, element(c, i), c->degree * sizeof *p);
        for (uint32_t j = 0; j < c->count; j++)
            if (rng_below(&c->random, 2))
                multiply(c, p, element(c, j));
        bring_back(c, p, root);
    }
    memcpy(c->elements, c->next, c->count * c->degree * sizeof(vertex));
}

int64_t order_bound(const stallings_subgroup *h, int64_t enough)
{
    size_t n = (size_t)h->vertices;
    size_t count = POINTS_KEPT / n < MOST_ELEMENTS ? POINTS_KEPT / n : MOST_ELEMENTS;
    count = count < FEWEST_ELEMENTS ? FEWEST_ELEMENTS : count;
    chain c = {.degree = n, .count = (uint32_t)count, .steps_left = STEPS_ALLOWED};
    c.elements = calloc((2 * count + SPARE_ARRAYS) * n, sizeof(vertex));
    if (!c.elements)
        return h->vertices;
    c.next = c.elements + count * n;
    c.parent = c.next + count * n;
    c.via = c.parent + n;
    c.queue = c.via + n;
    c.path = c.queue + n;
    c.inverse = c.path + n;
    take_generators(&c, h);
    int64_t bound = 1;
    for (vertex root = 0; root != NO_VERTEX && c.steps_left > 0; root = moved_point(&c)) {
        stir(&c, STIRS);
        bound *= grow_tree(&c, root);
        if (bound > enough)
            break;
        descend(&c, root);
    }
    free(c.elements);
    return bound > h->vertices ? bound : h->vertices;
}

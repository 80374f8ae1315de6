/* Folding with products. Of the pairs that wait, the one with the shortest product goes first:
 * where the generators are no basis, that order decides how long the answers are. */
#include "core/subgroup/product/traced.h"

#include "core/subgroup/fold/adjacency.h"

#include <stdlib.h>

/* Two vertices, and the product of a path between them that reads the identity. */
typedef struct {
    uint64_t length;
    vertex from, to;
    product path;
} pending_pair;

static bool has_failed(const traced *t)
{
    return t->graph.status || t->products->failed || t->pending.failed;
}

static product times(traced *t, product x, product y)
{
    return x && y ? products_multiply(t->products, x, y) : x | y;
}

/* Makes the root v's parent, so that `up` leads there. The forest's height is at most 31. */
static vertex root_of(traced *t, vertex v)
{
    traced_vertex *at = &t->vertices[v];
    const traced_vertex *above = &t->vertices[at->parent];
    if (above->parent != at->parent) {
        at->parent = root_of(t, at->parent);
        at->up = times(t, at->up, above->up);
    }
    return at->parent;
}

/* The product of a path from u to v, carried to one between their roots. */
static product between_roots(traced *t, vertex u, product path, vertex v)
{
    root_of(t, u);
    root_of(t, v);
    return times(t, times(t, product_inverse(t->vertices[u].up), path), t->vertices[v].up);
}

static vertex arc_end(traced *t, int32_t arc)
{
    return root_of(t, t->edges[arc / 2].ends[1 - arc % 2]);
}

static product arc_product(traced *t, int32_t arc)
{
    const traced_edge *e = &t->edges[arc / 2];
    product forth = between_roots(t, e->ends[0], e->forth, e->ends[1]);
    return arc % 2 ? product_inverse(forth) : forth;
}

static void push_pair(traced *t, vertex from, product path, vertex to)
{
    if (!buffer_reserve(&t->pending, sizeof(pending_pair)))
        return;
    pending_pair *heap = (pending_pair *)t->pending.data;
    pending_pair pair = {product_length(t->products, path), from, to, path};
    size_t i = t->pending.size / sizeof pair;
    for (; i > 0 && heap[(i - 1) / 2].length > pair.length; i = (i - 1) / 2)
        heap[i] = heap[(i - 1) / 2];
    heap[i] = pair;
    t->pending.size += sizeof pair;
}

static pending_pair pop_pair(traced *t)
{
    pending_pair *heap = (pending_pair *)t->pending.data;
    pending_pair first = heap[0];
    t->pending.size -= sizeof first;
    size_t count = t->pending.size / sizeof first;
    size_t i = 0;
    for (size_t child = 1; child < count; i = child, child = 2 * i + 1) {
        child += child + 1 < count && heap[child + 1].length < heap[child].length;
        if (heap[child].length >= heap[count].length)
            break;
        heap[i] = heap[child];
    }
    heap[i] = heap[count];
    return first;
}

/* Gives the root v an arc. If it has one with that letter, their two ends are to become one. */
static void attach(traced *t, vertex v, letter x, int32_t arc)
{
    int32_t present = adjacency_target(&t->graph, v, x);
    if (present == NO_VERTEX)
        adjacency_put(&t->graph, v, x, arc);
    else if (arc_end(t, present) != arc_end(t, arc)) {
        product back = product_inverse(arc_product(t, present));
        push_pair(t, arc_end(t, present), times(t, back, arc_product(t, arc)), arc_end(t, arc));
    }
}

/* Vertex 0 stays a root, so that no answer is conjugated there and back. */
static void merge_roots(traced *t, vertex u, product path, vertex v)
{
    uint8_t *height = t->graph.height;
    bool keep_v = u != 0 && (v == 0 || height[u] < height[v]);
    vertex kept = keep_v ? v : u;
    vertex lost = keep_v ? u : v;
    if (height[kept] == height[lost])
        height[kept]++;
    t->vertices[lost] = (traced_vertex){kept, keep_v ? path : product_inverse(path)};
    adjacency_arc spare[2 * DENSE_RANK];
    int32_t degree = 0;
    const adjacency_arc *arcs = adjacency_arcs(&degree, spare, &t->graph, lost);
    for (int32_t i = 0; i < degree; i++)
        attach(t, kept, arcs[i].label, arcs[i].target);
}

static void settle(traced *t)
{
    while (t->pending.size && !has_failed(t)) {
        pending_pair pair = pop_pair(t);
        vertex u = root_of(t, pair.from);
        vertex v = root_of(t, pair.to);
        if (u == v)
            continue;
        product path = between_roots(t, pair.from, pair.path, pair.to);
        if (t->pending.size && product_length(t->products, path) > 2 * pair.length)
            push_pair(t, u, path, v);
        else
            merge_roots(t, u, path, v);
    }
}

static void add_edge(traced *t, vertex from, letter x, product forth, vertex to)
{
    int32_t e = t->edge_count++;
    t->edges[e] = (traced_edge){{from, to}, forth};
    attach(t, from, x, 2 * e);
    attach(t, to, letter_inverse(x), 2 * e + 1);
}

/* Moves the root *v along its arc with the letter x, if it has one. */
static bool advance(traced *t, vertex *v, letter x)
{
    int32_t arc = adjacency_target(&t->graph, *v, x);
    if (arc != NO_VERTEX)
        *v = arc_end(t, arc);
    return arc != NO_VERTEX;
}

/* The product along a word that can be read from v. */
static product product_along(traced *t, vertex v, const letter *word, size_t length)
{
    product_series series = {0};
    for (size_t i = 0; i < length; i++) {
        int32_t arc = adjacency_target(&t->graph, v, word[i]);
        products_append(t->products, &series, arc_product(t, arc));
        v = arc_end(t, arc);
    }
    return products_total(t->products, &series);
}

/* As in folding_add_path, only what cannot be read from either end is added. */
static void add_loop(traced *t, const letter *word, size_t length, product generator)
{
    vertex head = 0;
    vertex tail = 0;
    size_t low = 0;
    size_t high = length;
    while (low < high && advance(t, &head, word[low]))
        low++;
    while (low < high && advance(t, &tail, letter_inverse(word[high - 1])))
        high--;
    if (low == high && head == tail)
        return;
    product rest = times(t, product_inverse(product_along(t, 0, word, low)), generator);
    rest = times(t, rest, product_inverse(product_along(t, tail, word + high, length - high)));
    if (low == high) {
        push_pair(t, head, rest, tail);
    } else {
        vertex next = folding_add_vertices(&t->graph, high - low - 1);
        if (has_failed(t))
            return;
        for (; low + 1 < high; head = next++) {
            t->vertices[next] = (traced_vertex){next, 0};
            add_edge(t, head, word[low++], 0, next);
        }
        add_edge(t, head, word[low], rest, tail);
    }
    settle(t);
}

static int compare_keys(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* Short words go first, and a word that the earlier ones generate is never used. */
bool traced_fold(traced *t, products *p, const stallings_words *generators)
{
    size_t letters = words_start(generators, generators->count);
    *t = (traced){.products = p,
                  .edges = calloc(letters + 1, sizeof *t->edges),
                  .vertices = calloc(letters + 1, sizeof *t->vertices)};
    folding_init(&t->graph, generators->ambient_rank, 1);
    folding_expect(&t->graph, letters);
    uint64_t *order = calloc(generators->count + 1, sizeof *order);
    bool ok = order && t->edges && t->vertices;
    for (size_t i = 0; ok && i < generators->count; i++)
        order[i] = (uint64_t)words_length(generators, i) << 32 | i;
    if (ok)
        qsort(order, generators->count, sizeof *order, compare_keys);
    for (size_t i = 0; ok && i < generators->count && !has_failed(t); i++) {
        uint32_t g = (uint32_t)order[i];
        add_loop(t, words_at(generators, g), words_length(generators, g), 2 * (g + 1));
    }
    free(order);
    return ok && !has_failed(t);
}

void traced_clear(traced *t)
{
    folding_clear(&t->graph);
    free(t->edges);
    free(t->vertices);
    buffer_clear(&t->pending);
}

bool traced_read(product *x, traced *t, const letter *word, size_t length)
{
    vertex v = 0;
    for (size_t i = 0; i < length; i++)
        if (!advance(t, &v, word[i]))
            return false;
    *x = product_along(t, 0, word, length);
    return v == 0;
}

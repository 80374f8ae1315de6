/* The intersection's graph is the core of the part of the product graph that holds the bases. That
 * part is folded already, and a breadth-first search meets it in canonical order. */
#include "core/subgroup/questions/intersect.h"

#include "core/base/divisors.h"
#include "core/base/machine.h"
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/questions/pairs.h"
#include "core/word/cyclic.h"

#include <inttypes.h>

enum { VERTICES_BETWEEN_REPORTS = 1 << 12, VERTICES_BEFORE_FORECAST = 1 << 20 };

/* The arrays of a graph whose size is not yet known. */
typedef struct {
    buffer first, target, label;
    size_t arcs;
} product;

static bool add_row(product *p, pair_set *met, const stallings_subgroup *h,
                    const stallings_subgroup *k, pair from)
{
    uint32_t arcs[2 * STALLINGS_MAX_RANK][2];
    vertex target[2 * STALLINGS_MAX_RANK];
    letter label[2 * STALLINGS_MAX_RANK];
    size_t count = pairs_common_arcs(arcs, h, k, from);
    for (size_t i = 0; i < count; i++) {
        label[i] = h->label[arcs[i][0]];
        target[i] = pairs_add(met, (pair){h->target[arcs[i][0]], k->target[arcs[i][1]]});
        if (target[i] == NO_VERTEX)
            return false;
    }
    buffer_add(&p->first, &(uint32_t){(uint32_t)p->arcs}, sizeof(uint32_t));
    buffer_add(&p->target, target, count * sizeof *target);
    buffer_add(&p->label, label, count * sizeof *label);
    p->arcs += count;
    return !p->first.failed && !p->target.failed && !p->label.failed;
}

/* Counts the set of pairs, the growing arrays and the finished graph against the memory that there
 * was at the first call. */
static stallings_status check_size(uint64_t vertices, uint64_t arcs, uint64_t *memory,
                                   stallings_error *error)
{
    if (arcs / 2 > STALLINGS_MAX_LETTERS)
        return error_set(error, STALLINGS_LIMIT,
                         "the intersection needs a graph of at least %" PRIu64
                         " edges, over the limit of 2^30",
                         arcs / 2);
    uint64_t bytes = 32 * vertices + 12 * arcs;
    *memory = *memory ? *memory : machine_memory();
    return bytes <= *memory
               ? STALLINGS_OK
               : machine_refuse_memory(bytes, *memory, "the intersection's graph", error);
}

/* The least n for which word^n leads from v back to v, or 0 if there is none. O(n length). */
static uint64_t order_at(const stallings_subgroup *h, vertex v, const letter *word, size_t length)
{
    vertex at = v;
    for (uint64_t n = 1; at != NO_VERTEX && n * length <= h->arcs; n++)
        if ((at = graph_read(h, at, word, length)) == v)
            return n;
    return 0;
}

/* A lower bound on the vertices of the product, from a few loops of h: if the root of one has
 * orders m and n in the two graphs, its powers lead to lcm(m, n) different pairs. O(E). */
static uint64_t vertices_at_least(const stallings_subgroup *h, const stallings_subgroup *k)
{
    enum { LOOPS_TRIED = 4 };
    uint64_t most = graph_is_cover(h) && graph_is_cover(k)
                        ? lcm((uint64_t)h->vertices, (uint64_t)k->vertices)
                        : 0;
    basis b;
    bool has_basis = basis_init(&b, h);
    for (size_t i = 0; has_basis && i < b.count && i < LOOPS_TRIED; i++) {
        size_t length = basis_spell_word(&b, i);
        size_t tail = word_conjugator(b.word, length);
        const letter *loop = b.word + tail;
        size_t root = word_root(loop, length - 2 * tail);
        uint64_t n = lcm(order_at(h, graph_read(h, 0, b.word, tail), loop, root),
                         order_at(k, graph_read(k, 0, b.word, tail), loop, root));
        most = n > most ? n : most;
    }
    basis_clear(&b);
    return most;
}

static stallings_status check_beforehand(const stallings_subgroup *h, const stallings_subgroup *k,
                                         uint64_t *memory, stallings_error *error)
{
    uint64_t first = vertices_at_least(h, k);
    uint64_t second = vertices_at_least(k, h);
    uint64_t vertices = first > second ? first : second;
    uint64_t degree = graph_is_cover(h) && graph_is_cover(k) ? 2 * (uint64_t)h->ambient_rank : 2;
    return check_size(vertices, vertices < UINT32_MAX ? degree * vertices : 2 * vertices, memory,
                      error);
}

static stallings_status explore(product *p, const stallings_subgroup *h,
                                const stallings_subgroup *k, product_watcher watch, void *context,
                                stallings_error *error)
{
    const size_t most_arcs = 2 * (size_t)STALLINGS_MAX_LETTERS;
    uint64_t memory = 0;
    pair_set met = {0};
    bool ok = pairs_add(&met, (pair){0, 0}) != NO_VERTEX && add_row(p, &met, h, k, (pair){0, 0});
    stallings_status status = STALLINGS_OK;
    for (size_t v = 1; ok && !status && v < met.table.count && p->arcs <= most_arcs; v++) {
        ok = add_row(p, &met, h, k, pairs_at(&met, v));
        if (v == VERTICES_BEFORE_FORECAST)
            status = check_beforehand(h, k, &memory, error);
        else if (v % VERTICES_BEFORE_FORECAST == 0)
            status = check_size(v, p->arcs, &memory, error);
        if (watch && !status && (v % VERTICES_BETWEEN_REPORTS == 0 || v + 1 == met.table.count))
            status = watch(context, (int64_t)met.table.count, error);
    }
    pairs_clear(&met);
    if (status)
        return status;
    if (!ok)
        return error_no_memory(error);
    return p->arcs > most_arcs ? graph_too_large(error) : STALLINGS_OK;
}

/* NULL when memory runs out. */
static stallings_subgroup *assemble(const product *p, int ambient_rank)
{
    vertex vertices = (vertex)(p->first.size / sizeof(uint32_t));
    stallings_subgroup *g = graph_new(ambient_rank, vertices, (uint32_t)p->arcs);
    if (!g)
        return NULL;
    memcpy(g->first, p->first.data, p->first.size);
    memcpy(g->target, p->target.data, p->target.size);
    memcpy(g->label, p->label.data, p->label.size);
    g->first[vertices] = g->arcs;
    return g;
}

stallings_status intersect_watched(stallings_subgroup **meet, const stallings_subgroup *h,
                                   const stallings_subgroup *k, product_watcher watch,
                                   void *context, stallings_error *error)
{
    *meet = NULL;
    product p = {0};
    stallings_status status = explore(&p, h, k, watch, context, error);
    stallings_subgroup *g = status ? NULL : assemble(&p, h->ambient_rank);
    buffer_clear(&p.first);
    buffer_clear(&p.target);
    buffer_clear(&p.label);
    return status ? status : graph_finish(meet, g, error);
}

stallings_status stallings_subgroup_intersect(stallings_subgroup **meet,
                                              const stallings_subgroup *h,
                                              const stallings_subgroup *k, stallings_error *error)
{
    *meet = NULL;
    if (graph_check_ranks(h->ambient_rank, k->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    return intersect_watched(meet, h, k, NULL, NULL, error);
}

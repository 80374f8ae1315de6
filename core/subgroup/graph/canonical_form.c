/* The canonical form of a subgroup: numbering its graph, and writing that graph, its basis and its
 * transversal. See docs/canonical-form.md. */
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/graph/symmetry.h"
#include "core/word/stream.h"

#include <stdlib.h>

/* Sets each vertex's degree once hanging trees are gone, and returns how many vertices went. */
static vertex trim(int32_t *degree, const stallings_subgroup *h, vertex base)
{
    vertex removed = 0;
    for (vertex v = 0; v < h->vertices; v++)
        degree[v] = (int32_t)graph_degree(h, v);
    for (vertex v = 0; v < h->vertices; v++) {
        for (vertex leaf = v; leaf != base && degree[leaf] == 1; removed++) {
            uint32_t arc = h->first[leaf];
            while (degree[h->target[arc]] == 0)
                arc++;
            degree[leaf] = 0;
            leaf = h->target[arc];
            degree[leaf]--;
        }
    }
    return removed;
}

/* `number` comes as the degrees from trim(). A vertex that has been met holds ~(its new number). */
static void renumber(stallings_subgroup *g, int32_t *number, const stallings_subgroup *h,
                     vertex base)
{
    uint32_t *queue = g->first; /* an entry is read just before its place is needed */
    vertex met = 1;
    uint32_t arcs = 0;
    queue[0] = (uint32_t)base;
    number[base] = ~0;
    for (vertex v = 0; v < met; v++) {
        uint32_t old = queue[v];
        g->first[v] = arcs;
        for (uint32_t arc = h->first[old]; arc < h->first[old + 1]; arc++) {
            vertex t = h->target[arc];
            if (number[t] == 0)
                continue;
            if (number[t] > 0) {
                queue[met] = (uint32_t)t;
                number[t] = ~met++;
            }
            g->label[arcs] = h->label[arc];
            g->target[arcs++] = ~number[t];
        }
    }
    g->first[met] = arcs;
}

stallings_subgroup *graph_rebase(const stallings_subgroup *h, vertex base)
{
    int32_t *scratch = calloc((size_t)h->vertices, sizeof *scratch);
    if (!scratch)
        return NULL;
    vertex removed = trim(scratch, h, base);
    stallings_subgroup *g =
        graph_new(h->ambient_rank, h->vertices - removed, h->arcs - 2 * (uint32_t)removed);
    if (g) {
        renumber(g, scratch, h, base);
        g->normal = h->normal;
    }
    free(scratch);
    return g;
}

static bool has_leaf(const stallings_subgroup *g)
{
    for (vertex v = 1; !graph_is_cover(g) && v < g->vertices; v++)
        if (graph_degree(g, v) == 1)
            return true;
    return false;
}

stallings_status graph_finish(stallings_subgroup **h, stallings_subgroup *g, stallings_error *error)
{
    if (g && has_leaf(g)) {
        stallings_subgroup *whole = g;
        g = graph_rebase(whole, 0);
        stallings_subgroup_free(whole);
    }
    *h = g && symmetry_test_normal(&g->normal, g) ? g : NULL;
    if (*h)
        return STALLINGS_OK;
    stallings_subgroup_free(g);
    return error_no_memory(error);
}

typedef struct {
    const char *open, *between, *close;
} punctuation;

static stallings_status write_words(stallings_sink sink, void *context, const stallings_subgroup *h,
                                    bool transversal, punctuation marks, stallings_error *error)
{
    basis b;
    if (!basis_init(&b, h))
        return error_no_memory(error);
    stream out;
    stream_open(&out, sink, context);
    size_t count = transversal ? (size_t)h->vertices : b.count;
    if (count == 0)
        stream_add(&out, "1");
    for (size_t i = 0; i < count && !out.refused; i++) {
        stream_add(&out, i ? marks.between : marks.open);
        size_t length = transversal ? basis_spell_path(&b, (vertex)i) : basis_spell_word(&b, i);
        stream_add_word(&out, b.word, length, h->ambient_rank);
    }
    stream_add(&out, marks.close);
    basis_clear(&b);
    return stream_close(&out, error);
}

stallings_status stallings_subgroup_write_canonical(stallings_sink sink, void *context,
                                                    const stallings_subgroup *h,
                                                    stallings_error *error)
{
    return write_words(sink, context, h, false, (punctuation){"", ",", ""}, error);
}

stallings_status stallings_subgroup_write_transversal(stallings_sink sink, void *context,
                                                      const stallings_subgroup *h,
                                                      stallings_error *error)
{
    return write_words(sink, context, h, true, (punctuation){"", ",", ""}, error);
}

stallings_status basis_write_transversal_json(stallings_sink sink, void *context,
                                              const stallings_subgroup *h, stallings_error *error)
{
    return write_words(sink, context, h, true, (punctuation){"[\"", "\",\"", "\"]"}, error);
}

stallings_status stallings_subgroup_write_graph(stallings_sink sink, void *context,
                                                const stallings_subgroup *h, stallings_error *error)
{
    stream out;
    stream_open(&out, sink, context);
    for (int g = 0; g < h->ambient_rank && !out.refused; g++) {
        stream_add(&out, g ? "],[" : "[[");
        for (vertex v = 0; v < h->vertices; v++) {
            if (v)
                stream_add(&out, ",");
            uint32_t arc = graph_arc(h, v, (letter)(2 * g));
            if (arc == NO_ARC)
                stream_add(&out, "null");
            else
                out.end = decimal_spell(stream_room(&out), (uint32_t)h->target[arc]);
        }
    }
    stream_add(&out, "]]");
    return stream_close(&out, error);
}

/* The subgroups that come from folding: of words, of a labelled graph, of two subgroups. */
#include "core/subgroup/fold/folding.h"
#include "core/subgroup/fold/outline.h"
#include "core/word/signed.h"
#include "core/word/words.h"

enum { LENGTH_CLASS_BITS = 6, WORDS_TRIED = 8 };

/* Short words go first, roughly: they often leave a small graph in which long ones are only read.
 */
static void add_loops(folding *f, const stallings_words *words)
{
    size_t done = 0;
    folding_expect(f, words_start(words, words->count));
    for (uint64_t low = 0, high = 1; done < words->count; low = high) {
        high <<= LENGTH_CLASS_BITS;
        for (size_t i = 0; i < words->count; i++) {
            size_t length = words_length(words, i);
            if (length >= low && length < high) {
                folding_add_loop(f, words_at(words, i), length);
                done++;
            }
        }
    }
}

stallings_status stallings_fold(stallings_subgroup **h, const stallings_words *generators,
                                stallings_error *error)
{
    folding f;
    folding_init(&f, generators->ambient_rank, 1);
    add_loops(&f, generators);
    return folding_finish(h, &f, 0, error);
}

outline outline_of(const stallings_subgroup *h)
{
    return (outline){h->ambient_rank, h->vertices, stallings_subgroup_edges(h),
                     stallings_subgroup_index(h), h->normal};
}

/* Whether one of the first few words, conjugated by a generator, is outside the subgroup of finite
 * index that they were folded into. */
static bool plainly_not_normal(folding *f, const stallings_words *words)
{
    for (size_t i = 0; i < words->count && i < WORDS_TRIED; i++) {
        letter x = (letter)(2 * (i % (size_t)f->ambient_rank));
        vertex v = folding_read(f, 0, &x, 1);
        if (f->vertices > 2 && folding_read(f, v, words_at(words, i), words_length(words, i)) != v)
            return true;
    }
    return false;
}

/* Reduced words fold to a graph without hanging trees, so the folding's counts are final. Only a
 * subgroup of finite index that may be normal needs more. */
stallings_status outline_fold(outline *o, const stallings_words *generators, stallings_error *error)
{
    folding f;
    folding_init(&f, generators->ambient_rank, 1);
    add_loops(&f, generators);
    *o =
        (outline){f.ambient_rank, f.vertices, (int64_t)f.arcs / 2, STALLINGS_INFINITE, f.arcs == 0};
    if (o->edges == o->vertices * f.ambient_rank)
        o->index = o->vertices;
    if (!f.status && (o->index == STALLINGS_INFINITE || plainly_not_normal(&f, generators))) {
        folding_clear(&f);
        return STALLINGS_OK;
    }
    stallings_subgroup *h = NULL;
    stallings_status status = folding_finish(&h, &f, 0, error);
    if (!status)
        *o = outline_of(h);
    stallings_subgroup_free(h);
    return status;
}

/* Checks the arguments and finds the last vertex. */
static stallings_status check_graph(vertex *last, const stallings_edge *edges, size_t count,
                                    vertex base, int ambient_rank, stallings_error *error)
{
    stallings_status status = signed_check_rank(ambient_rank, error);
    vertex least = base;
    *last = base;
    for (const stallings_edge *e = edges; !status && (size_t)(e - edges) < count; e++) {
        status = signed_check_letter(e->letter, ambient_rank, error);
        vertex low = e->from < e->to ? e->from : e->to;
        vertex high = e->from < e->to ? e->to : e->from;
        least = low < least ? low : least;
        *last = high > *last ? high : *last;
    }
    if (!status && least < 0)
        return error_set(error, STALLINGS_BAD_INPUT, "%d is no vertex: they count from 0", least);
    if (!status && (size_t)*last > count)
        return error_set(error, STALLINGS_BAD_INPUT, "the graph is not connected");
    return status;
}

stallings_status stallings_fold_graph(stallings_subgroup **h, const stallings_edge *edges,
                                      size_t count, int32_t base, int ambient_rank,
                                      stallings_error *error)
{
    *h = NULL;
    vertex last = 0;
    stallings_status status = check_graph(&last, edges, count, base, ambient_rank, error);
    if (status)
        return status;
    folding f;
    folding_init(&f, ambient_rank, (size_t)last + 1);
    for (size_t i = 0; i < count; i++)
        folding_add_edge(&f, edges[i].from, letter_from_signed(edges[i].letter), edges[i].to);
    return folding_finish(h, &f, base, error);
}

stallings_status stallings_subgroup_join(stallings_subgroup **join, const stallings_subgroup *h,
                                         const stallings_subgroup *k, stallings_error *error)
{
    *join = NULL;
    if (graph_check_ranks(h->ambient_rank, k->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    folding f;
    folding_init(&f, h->ambient_rank, 1);
    folding_add_graph(&f, h);
    folding_add_graph(&f, k);
    return folding_finish(join, &f, 0, error);
}

/* Fuzzes the reader of JSON graphs, which SQL functions give any text, and then everything that
 * they do with a graph it accepts. */
#include "core/group/invariants/cycles.h"
#include "core/subgroup/graph/dot.h"
#include "core/word/words.h"

#include <stdlib.h>
#include <string.h>

#define MUST(condition) ((condition) ? (void)0 : abort())

static void must_be_same(const stallings_subgroup *h, stallings_subgroup *made)
{
    MUST(made && made->ambient_rank == h->ambient_rank && made->normal == h->normal);
    MUST(made->vertices == h->vertices && made->arcs == h->arcs);
    MUST(!memcmp(made->first, h->first, (size_t)h->vertices * sizeof *h->first));
    MUST(!memcmp(made->target, h->target, h->arcs * sizeof *h->target));
    MUST(!memcmp(made->label, h->label, h->arcs * sizeof *h->label));
    stallings_subgroup_free(made);
}

static void check_round_trips(const stallings_subgroup *h)
{
    stallings_subgroup *made = NULL;
    buffer out = {0};
    MUST(!stallings_subgroup_write_graph(buffer_sink, &out, h, NULL));
    stallings_subgroup_parse_graph(&made, out.data, out.size, NULL);
    must_be_same(h, made);
    stallings_words *words = NULL;
    MUST(!stallings_subgroup_basis(&words, h, NULL));
    stallings_fold(&made, words, NULL);
    must_be_same(h, made);
    stallings_words_free(words);
    stallings_subgroup_intersect(&made, h, h, NULL);
    must_be_same(h, made);
    stallings_subgroup_join(&made, h, h, NULL);
    must_be_same(h, made);
    MUST(!dot_write(&out, h, NULL) || stallings_subgroup_edges(h) > DOT_MAX_EDGES);
    buffer_clear(&out);
}

static void check_questions(const stallings_subgroup *h)
{
    stallings_subgroup *other = NULL;
    stallings_words *word = NULL;
    bool yes = false;
    int64_t index = 0;
    MUST(!stallings_subgroup_class_rep(&other, h, NULL));
    MUST(!stallings_subgroup_conjugate(&yes, &word, h, other, NULL) && yes);
    stallings_words_free(word);
    stallings_subgroup_free(other);
    MUST(!stallings_subgroup_normalizer(&other, h, NULL));
    MUST(!stallings_subgroup_contains(&yes, &index, other, h, NULL) && yes);
    stallings_subgroup_free(other);
    MUST(!stallings_subgroup_malnormal(&yes, &word, h, NULL));
    MUST(!yes || index == 1 || h->arcs == 0);
    stallings_words_free(word);
    int64_t genus = 0;
    MUST(h->ambient_rank != 2 || !graph_is_cover(h) || (cycles_genus(&genus, h) && genus >= 0));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    stallings_subgroup *h = NULL;
    stallings_error error = {0};
    if (stallings_subgroup_parse_graph(&h, (const char *)data, size, &error)) {
        MUST(!h && error.message[0]);
        return 0;
    }
    check_round_trips(h);
    check_questions(h);
    stallings_subgroup_free(h);
    return 0;
}

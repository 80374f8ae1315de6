/* Seeded random subgroups: the library against the definitions, and each witness put to use. */
#include "core/subgroup/fold/outline.h"
#include "tests/support/naive.h"
#include "tests/support/subgroups.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int rank;
    const char *source;
    stallings_subgroup *h;
    naive *g;
} sample;

static sample sample_of(const char *source, int rank)
{
    stallings_words *words = words_from(source, rank);
    sample s = {rank, source, subgroup_from(source, rank), naive_fold(words)};
    stallings_words_free(words);
    return s;
}

static void sample_clear(sample *s)
{
    stallings_subgroup_free(s->h);
    free(s->g);
}

/* The ranks lie on both sides of the changes in storage and in spelling. */
static void for_samples(int count, uint32_t size, void (*check)(rng *r, const sample *s))
{
    static const int ranks[] = {2, 2, 2, 2, 2, 1, 3, 4, 5, 27};
    rng r = test_rng();
    for (int i = 0; i < count; i++) {
        int rank = ranks[i % 10];
        const char *source = random_generators(&r, rank, 4 + rng_below(&r, rank > 5 ? 40 : size));
        test_note("rank %d: %s", rank, source);
        sample s = sample_of(source, rank);
        check(&r, &s);
        sample_clear(&s);
    }
}

static const char *graph_of(const stallings_subgroup *h)
{
    return subgroup_text(stallings_subgroup_write_graph, h);
}

static const char *canonical_of(const stallings_subgroup *h)
{
    return subgroup_text(stallings_subgroup_write_canonical, h);
}

/* Frees both. */
static void check_same(stallings_subgroup *h, naive *g)
{
    REQUIRE(h != NULL);
    CHECK_TEXT(graph_of(h), naive_json(g));
    CHECK_INT(stallings_subgroup_is_normal(h), naive_conjugates(g) == 1);
    stallings_subgroup_free(h);
    free(g);
}

static void check_fold(rng *r, const sample *s)
{
    (void)r;
    CHECK_TEXT(graph_of(s->h), naive_json(s->g));
    CHECK_TEXT(canonical_of(s->h), naive_canonical(s->g));
    CHECK_TEXT(subgroup_text(stallings_subgroup_write_transversal, s->h), naive_transversal(s->g));
    stallings_words *words = words_from(s->source, s->rank);
    outline o;
    REQUIRE(outline_fold(&o, words, NULL) == STALLINGS_OK);
    outline full = outline_of(s->h);
    CHECK(o.vertices == full.vertices && o.edges == full.edges && o.index == full.index &&
          o.normal == full.normal);
    stallings_words_free(words);
    const char *json = naive_json(s->g);
    stallings_subgroup *read = NULL;
    REQUIRE(stallings_subgroup_parse_graph(&read, json, strlen(json), NULL) == STALLINGS_OK);
    CHECK_TEXT(canonical_of(read), canonical_of(s->h));
    CHECK_INT(stallings_subgroup_is_normal(read), full.normal);
    stallings_subgroup_free(read);
}

static void check_class(rng *r, const sample *s)
{
    (void)r;
    stallings_subgroup *made = NULL;
    stallings_subgroup_class_rep(&made, s->h, NULL);
    check_same(made, naive_class_rep(s->g));
    stallings_subgroup_normalizer(&made, s->h, NULL);
    check_same(made, naive_normalizer(s->g));
    int64_t conjugates = -1;
    stallings_subgroup_conjugates(&conjugates, s->h, NULL);
    CHECK_INT(conjugates, naive_conjugates(s->g));
}

static void check_conjugate(rng *r, const sample *s)
{
    const char *other = rng_below(r, 2) ? s->source : random_generators(r, s->rank, 6);
    sample k = sample_of(conjugated(other, random_word(r, s->rank, rng_below(r, 9))), s->rank);
    test_note("rank %d: %s and %s", s->rank, s->source, k.source);
    naive *reps[2] = {naive_class_rep(s->g), naive_class_rep(k.g)};
    bool conjugate = false;
    stallings_words *w = NULL;
    REQUIRE(stallings_subgroup_conjugate(&conjugate, &w, s->h, k.h, NULL) == STALLINGS_OK);
    CHECK_INT(conjugate, strcmp(naive_json(reps[0]), naive_json(reps[1])) == 0);
    CHECK_INT(w != NULL, conjugate);
    if (w)
        CHECK_TEXT(canonical_from(conjugated(s->source, words_text(w)), s->rank),
                   canonical_of(k.h));
    stallings_words_free(w);
    free(reps[0]);
    free(reps[1]);
    sample_clear(&k);
}

static void check_malnormal(rng *r, const sample *s)
{
    (void)r;
    bool malnormal = false;
    stallings_words *w = NULL;
    REQUIRE(stallings_subgroup_malnormal(&malnormal, &w, s->h, NULL) == STALLINGS_OK);
    CHECK_INT(malnormal, naive_is_malnormal(s->g));
    CHECK_INT(w == NULL, malnormal);
    if (w)
        check_meets_conjugate(s->source, words_text(w), s->rank);
    stallings_words_free(w);
}

/* Writes word i in h's basis, checks that by multiplying it out, and adds it to `rewritten`. */
static void rewrite(stallings_words *rewritten, const stallings_subgroup *h,
                    const stallings_words *words, size_t i)
{
    stallings_words *basis = NULL;
    size_t count = 0;
    int32_t *positions = calloc(words_length(words, i) + 1, sizeof *positions);
    REQUIRE(positions && stallings_subgroup_basis(&basis, h, NULL) == STALLINGS_OK);
    REQUIRE(stallings_subgroup_in_basis(positions, &count, h, words, i, NULL) == STALLINGS_OK);
    buffer product = {0};
    for (size_t j = 0; j < count; j++) {
        size_t b = (size_t)abs(positions[j]) - 1;
        buffer_add_text(&product, "(");
        word_spell(&product, words_at(basis, b), words_length(basis, b), basis->ambient_rank);
        buffer_add_text(&product, positions[j] < 0 ? ")^-1*" : ")*");
    }
    buffer_add_text(&product, "(");
    word_spell(&product, words_at(words, i), words_length(words, i), words->ambient_rank);
    buffer_add_text(&product, ")^-1");
    CHECK_TEXT(canonical_from(buffer_text(&product), words->ambient_rank), "1");
    CHECK_INT(stallings_words_add(rewritten, positions, count, NULL), STALLINGS_OK);
    buffer_clear(&product);
    stallings_words_free(basis);
    free(positions);
}

/* The index of k in h is that of k's words, written in h's basis, in the free group on that. */
static void check_index(const stallings_subgroup *h, const stallings_subgroup *k)
{
    bool contains = false;
    int64_t index = -1;
    stallings_subgroup_contains(&contains, &index, h, k, NULL);
    REQUIRE(contains);
    if (stallings_subgroup_rank(h) == 0) {
        CHECK_INT(index, 1);
        return;
    }
    stallings_words *words = NULL;
    stallings_words *rewritten = words_new((int)stallings_subgroup_rank(h));
    REQUIRE(rewritten && stallings_subgroup_basis(&words, k, NULL) == STALLINGS_OK);
    for (size_t i = 0; i < words->count; i++)
        rewrite(rewritten, h, words, i);
    stallings_subgroup *image = NULL;
    REQUIRE(stallings_fold(&image, rewritten, NULL) == STALLINGS_OK);
    CHECK_INT(index, stallings_subgroup_index(image));
    stallings_subgroup_free(image);
    stallings_words_free(rewritten);
    stallings_words_free(words);
}

static void check_pair(rng *r, const sample *s)
{
    sample k = sample_of(random_generators(r, s->rank, 1 + rng_below(r, 12)), s->rank);
    test_note("rank %d: %s and %s", s->rank, s->source, k.source);
    sample both = sample_of(text("%s,%s", s->source, k.source), s->rank);
    stallings_subgroup *made = NULL;
    REQUIRE(stallings_subgroup_join(&made, s->h, k.h, NULL) == STALLINGS_OK);
    CHECK_TEXT(graph_of(made), naive_json(both.g));
    check_index(made, k.h);
    stallings_subgroup_free(made);
    bool contains = false;
    int64_t index = 0;
    stallings_subgroup_contains(&contains, &index, s->h, k.h, NULL);
    CHECK_INT(contains, strcmp(naive_json(both.g), naive_json(s->g)) == 0);
    REQUIRE(stallings_subgroup_intersect(&made, s->h, k.h, NULL) == STALLINGS_OK);
    check_index(s->h, made);
    check_same(made, naive_intersect(s->g, k.g));
    sample_clear(&both);
    sample_clear(&k);
}

TEST(folds_as_defined)
{
    for_samples(1000, 60, check_fold);
}

TEST(classes_as_defined)
{
    for_samples(400, 150, check_class);
}

TEST(conjugators_conjugate)
{
    for_samples(300, 150, check_conjugate);
}

TEST(malnormal_as_defined)
{
    for_samples(600, 120, check_malnormal);
}

TEST(pairs_as_defined)
{
    for_samples(500, 16, check_pair);
}

LONG_TEST(many_more)
{
    for_samples(10000, 100, check_fold);
    for_samples(5000, 300, check_class);
    for_samples(3000, 300, check_conjugate);
    for_samples(10000, 200, check_malnormal);
    for_samples(10000, 24, check_pair);
}

TEST(nielsen_moves_keep_the_canonical_form)
{
    enum { WORDS = 4, MOVES = 8 };
    static const int ranks[] = {1, 2, 2, 3, 5, 26, 27, STALLINGS_MAX_RANK};
    rng r = test_rng();
    for (int round = 0; round < 400; round++) {
        int rank = ranks[round % 8];
        const char *w[WORDS];
        for (int i = 0; i < WORDS; i++)
            w[i] = random_word(&r, rank, rng_below(&r, 9));
        const char *before = canonical_from(text("%s,%s,%s,%s", w[0], w[1], w[2], w[3]), rank);
        for (int move = 0; move < MOVES; move++) {
            uint32_t i = rng_below(&r, WORDS);
            uint32_t j = (i + 1 + rng_below(&r, WORDS - 1)) % WORDS;
            const char *moved[] = {w[i], text("(%s)^-1", w[i]), text("%s*%s", w[i], w[j]),
                                   text("(%s)^-1*%s", w[j], w[i])};
            w[i] = w[j];
            w[j] = moved[rng_below(&r, 4)];
        }
        const char *after = text("%s,%s,%s,%s", w[0], w[1], w[2], w[3]);
        test_note("rank %d: %s", rank, after);
        CHECK_TEXT(canonical_from(after, rank), before);
        CHECK_TEXT(canonical_from(before, rank), before);
    }
}

/* A random tree with more edges: loops, parallel edges and hanging trees all occur. */
TEST(labelled_graphs_as_defined)
{
    enum { MOST_EDGES = 40 };
    rng r = test_rng();
    for (int round = 0; round < 1500; round++) {
        int rank = 1 + round % 9;
        uint32_t vertices = 1 + rng_below(&r, MOST_EDGES - 8);
        uint32_t count = vertices - 1 + rng_below(&r, 8);
        stallings_edge edges[MOST_EDGES];
        for (uint32_t i = 0; i < count; i++) {
            bool in_tree = i + 1 < vertices;
            edges[i].from = (int32_t)rng_below(&r, in_tree ? i + 1 : vertices);
            edges[i].to = (int32_t)(in_tree ? i + 1 : rng_below(&r, vertices));
            edges[i].letter = 1 + (int32_t)rng_below(&r, (uint32_t)rank);
            edges[i].letter *= rng_below(&r, 2) ? 1 : -1;
        }
        int32_t base = (int32_t)rng_below(&r, vertices);
        test_note("round %d", round);
        stallings_subgroup *h = NULL;
        stallings_fold_graph(&h, edges, count, base, rank, NULL);
        check_same(h, naive_fold_edges(edges, count, base, rank));
    }
}

/* Whitehead minimization, against reference cases and against trying every move on the words. */
#include "core/subgroup/automorphism/minimize.h"
#include "core/stallings.h"
#include "core/subgroup/automorphism/whitehead.h"
#include "tests/support/cases.h"
#include "tests/support/subgroups.h"

#include <string.h>

static const char *canonical_of(const stallings_subgroup *h)
{
    return subgroup_text(stallings_subgroup_write_canonical, h);
}

static stallings_subgroup *image_under(const stallings_words *images, const stallings_subgroup *h)
{
    stallings_subgroup *image = NULL;
    REQUIRE(stallings_subgroup_image(&image, h, images, NULL) == STALLINGS_OK);
    return image;
}

static void check_maps_to(const stallings_words *images, const stallings_subgroup *h,
                          const stallings_subgroup *k)
{
    /* As many words as generators that generate the free group are a basis of it. */
    stallings_subgroup *whole = NULL;
    REQUIRE(stallings_fold(&whole, images, NULL) == STALLINGS_OK);
    CHECK_INT(images->count, images->ambient_rank);
    CHECK_INT(stallings_subgroup_index(whole), 1);
    stallings_subgroup *image = image_under(images, h);
    CHECK_TEXT(canonical_of(image), canonical_of(k));
    stallings_subgroup_free(image);
    stallings_subgroup_free(whole);
}

/* Checks the automorphism, its inverse and the verdict. The caller frees the least image. */
static stallings_subgroup *checked_minimum(const stallings_subgroup *h)
{
    stallings_subgroup *least = NULL;
    stallings_words *images = NULL;
    REQUIRE(stallings_subgroup_minimize(&least, &images, h, NULL) == STALLINGS_OK);
    check_maps_to(images, h, least);
    stallings_words_free(images);
    stallings_subgroup_free(least);

    buffer run = {0};
    REQUIRE(minimize(&least, &run, h, NULL) == STALLINGS_OK);
    REQUIRE(moves_compose(&images, &run, stallings_subgroup_ambient_rank(h), true, NULL) == 0);
    check_maps_to(images, least, h);
    stallings_words_free(images);
    buffer_clear(&run);

    bool free_factor = false;
    REQUIRE(stallings_subgroup_free_factor(&free_factor, h, NULL) == STALLINGS_OK);
    CHECK_INT(free_factor, stallings_subgroup_vertices(least) == 1);
    return least;
}

/* Frees h. */
static int64_t least_vertices(stallings_subgroup *h)
{
    stallings_subgroup *least = checked_minimum(h);
    int64_t vertices = stallings_subgroup_vertices(least);
    stallings_subgroup_free(least);
    stallings_subgroup_free(h);
    return vertices;
}

static void check_reference(const char *json)
{
    int64_t least =
        least_vertices(subgroup_from(json_get(json, "words"), (int)json_int(json, "ambient_rank")));
    CHECK_INT(least, json_int(json, "least_vertices"));
    CHECK_TEXT(least == 1 ? "true" : "false", json_get(json, "free_factor"));
}

TEST(reference_cases)
{
    cases_each("free_factors.jsonl", check_reference);
}

/* The image of h under the move whose set has the letter x if `bits` has bit x % 64. */
static stallings_subgroup *moved(const stallings_subgroup *h, letter m, uint64_t bits)
{
    stallings_words *images = words_new(stallings_subgroup_ambient_rank(h));
    REQUIRE(images != NULL);
    for (int x = 0; x < 2 * images->ambient_rank; x += 2) {
        const letter word[] = {m, (letter)x, letter_inverse(m)};
        size_t before = x / 2 != m / 2 && bits >> x % 64 & 1;
        size_t after = x / 2 != m / 2 && bits >> x % 64 & 2;
        REQUIRE(words_add(images, word + 1 - before, 1 + before + after));
    }
    stallings_subgroup *image = image_under(images, h);
    stallings_words_free(images);
    return image;
}

static void check_no_move_helps(const stallings_subgroup *h)
{
    int letters = 2 * stallings_subgroup_ambient_rank(h);
    for (int m = 0; m < letters; m++) {
        for (uint64_t bits = 0; bits < 1U << letters; bits++) {
            if (bits >> (m & ~1) & 3)
                continue;
            stallings_subgroup *image = moved(h, (letter)m, bits);
            stallings_subgroup *rep = NULL;
            REQUIRE(stallings_subgroup_class_rep(&rep, image, NULL) == STALLINGS_OK);
            CHECK(stallings_subgroup_vertices(rep) >= stallings_subgroup_vertices(h));
            stallings_subgroup_free(rep);
            stallings_subgroup_free(image);
        }
    }
}

/* Makes random moves until the graph has that many vertices, or for long enough. Frees h. */
static stallings_subgroup *scrambled(rng *r, stallings_subgroup *h, int64_t vertices)
{
    uint32_t letters = 2 * (uint32_t)stallings_subgroup_ambient_rank(h);
    for (uint32_t i = 0; i < 10 * letters && stallings_subgroup_vertices(h) < vertices; i++) {
        letter m = (letter)rng_below(r, letters);
        stallings_subgroup *image = moved(h, m, rng_next(r));
        stallings_subgroup_free(h);
        h = image;
    }
    return h;
}

TEST(no_move_improves_the_result)
{
    rng r = test_rng();
    for (int i = 0; i < 200; i++) {
        int rank = 1 + i % 4;
        const char *list = random_generators(&r, rank, 14);
        test_note("%s in rank %d", list, rank);
        stallings_subgroup *h = scrambled(&r, subgroup_from(list, rank), 40);
        stallings_subgroup *least = checked_minimum(h);
        check_no_move_helps(least);
        stallings_subgroup_free(least);
        stallings_subgroup_free(h);
    }
}

TEST(the_least_size_is_the_same_throughout_an_orbit)
{
    rng r = test_rng();
    for (int i = 0; i < 300; i++) {
        int rank = i % 30 ? 2 + i % 7 : 50;
        const char *list = random_generators(&r, rank, 30);
        test_note("%s in rank %d", list, rank);
        CHECK_INT(least_vertices(scrambled(&r, subgroup_from(list, rank), 200)),
                  least_vertices(subgroup_from(list, rank)));
    }
}

TEST(images_of_free_factors_are_free_factors)
{
    static const char *const factors[] = {"x1", "x1,x2", "x1,x2,x3"};
    rng r = test_rng();
    for (int i = 0; i < 100; i++) {
        int rank = i % 20 ? 3 + i % 5 : 50;
        CHECK_INT(least_vertices(scrambled(&r, subgroup_from(factors[i % 3], rank), 500)), 1);
    }
}

TEST(words_that_lose_a_letter_at_a_time)
{
    rng r = test_rng();
    const char *word = random_word(&r, 2, 2000);
    CHECK_INT(least_vertices(subgroup_from("a^2000*b", 2)), 1);
    CHECK_INT(least_vertices(subgroup_from(text("c%s", word), 3)), 1);
    CHECK_INT(least_vertices(subgroup_from(text("(%s*c)^3", word), 3)), 3);
    CHECK_INT(least_vertices(subgroup_from("1", 3)), 1);
}

/* The images of a, b, c and d have 1 + 300 + ... + 300^k letters. */
TEST(a_long_automorphism_within_the_limit_is_given)
{
    stallings_subgroup *h = subgroup_from("b*a^300,c*b^300,d*c^300", 4);
    stallings_subgroup *least = NULL;
    stallings_words *images = NULL;
    REQUIRE(stallings_subgroup_minimize(&least, &images, h, NULL) == STALLINGS_OK);
    CHECK_INT(stallings_subgroup_vertices(least), 1);
    CHECK(words_start(images, images->count) > 300 * 300 * 300);
    stallings_words_free(images);
    stallings_subgroup_free(least);
    stallings_subgroup_free(h);
}

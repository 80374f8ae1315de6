/* Words as products of the given generators, and the reduction of products in place. */
#include "core/stallings.h"
#include "core/subgroup/product/products.h"
#include "core/word/signed.h"
#include "tests/support/subgroups.h"

#include <stdlib.h>
#include <string.h>

/* Appends the product to `into` as one word. */
static void add_product(stallings_words *into, const stallings_words *generators,
                        const int32_t *positions, size_t count)
{
    buffer word = {0};
    for (size_t i = 0; i < count; i++) {
        size_t g = (size_t)abs(positions[i]) - 1;
        REQUIRE(g < generators->count);
        const letter *letters = words_at(generators, g);
        for (size_t j = 0, length = words_length(generators, g); j < length; j++) {
            letter x = positions[i] > 0 ? letters[j] : letter_inverse(letters[length - 1 - j]);
            buffer_add(&word, &x, sizeof x);
        }
    }
    REQUIRE(words_add(into, (const letter *)word.data, word.size / sizeof(letter)));
    buffer_clear(&word);
}

/* Asks for a random product back. If the generators are free, there is only one answer. */
static void check_product(rng *r, const stallings_words *generators, bool are_free)
{
    int32_t asked[12];
    size_t length = 0;
    for (uint32_t left = rng_below(r, 12); left > 0; left--) {
        asked[length] = letter_to_signed((letter)rng_below(r, 2 * (uint32_t)generators->count));
        length += length == 0 || asked[length] != -asked[length - 1];
    }
    stallings_words *words = words_new(generators->ambient_rank);
    add_product(words, generators, asked, length);
    int32_t *got = NULL;
    size_t count = 0;
    REQUIRE(stallings_words_in_generators(&got, &count, generators, words, 0, NULL) == 0);
    for (size_t i = 1; i < count; i++)
        REQUIRE(got[i] != -got[i - 1]);
    if (are_free) {
        CHECK(count == length && memcmp(got, asked, length * sizeof *got) == 0);
    } else {
        add_product(words, generators, got, count);
        length = words_length(words, 0);
        CHECK(words_length(words, 1) == length &&
              memcmp(words_at(words, 0), words_at(words, 1), length * sizeof(letter)) == 0);
    }
    free(got);
    stallings_words_free(words);
}

TEST(the_product_of_the_positions_is_the_word)
{
    rng r = test_rng();
    for (int i = 0; i < 3000; i++) {
        int rank = (int[]){1, 2, 2, 3, 5, 40}[i % 6];
        const char *list = random_generators(&r, rank, 4 + rng_below(&r, 30));
        for (uint32_t more = rng_below(&r, 3); more > 0; more--)
            list = text("%s,%s", list, random_generators(&r, rank, 12));
        test_note("%s in rank %d", list, rank);
        stallings_words *generators = words_from(list, rank);
        stallings_subgroup *h = subgroup_from(list, rank);
        if (generators->count)
            check_product(&r, generators, stallings_subgroup_rank(h) == (int64_t)generators->count);
        stallings_subgroup_free(h);
        stallings_words_free(generators);
    }
}

/* Each letter of the word is a product about as long as a generator, and nearly all of it cancels.
 */
TEST(short_products_of_a_long_basis_come_back)
{
    rng r = test_rng();
    for (int i = 0; i < 40; i++) {
        int rank = 2 + i % 4;
        stallings_words *basis = words_from(text("%.*s", 2 * rank - 1, "a,b,c,d,e"), rank);
        while (words_start(basis, basis->count) < 10000) {
            stallings_words *next = words_new(rank);
            int32_t other = 2 + (int32_t)rng_below(&r, (uint32_t)rank - 1);
            for (int32_t g = 2; g <= rank; g++)
                add_product(next, basis, &g, 1);
            add_product(next, basis, (int32_t[]){rng_below(&r, 2) ? 1 : -1, other}, 2);
            stallings_words_free(basis);
            basis = next;
        }
        check_product(&r, basis, true);
        stallings_words_free(basis);
    }
}

/* The folding alone takes a^809017 as that many times a product for a, which has 483,221 letters.
 */
TEST(plain_products_stay_short)
{
    stallings_words *generators = words_from("a^500000,a^309017", 1);
    stallings_words *word = words_from("a^809017", 1);
    int32_t *got = NULL;
    size_t count = 0;
    REQUIRE(stallings_words_in_generators(&got, &count, generators, word, 0, NULL) == 0);
    CHECK(count == 2 && got[0] == 1 && got[1] == 2);
    free(got);
    stallings_words_free(word);
    stallings_words_free(generators);
}

static void check_reduction(products *p, product x)
{
    buffer plain = {0};
    buffer reduced = {0};
    products_expand(&plain, p, x);
    REQUIRE(products_reduce(p, &x, 1) == STALLINGS_OK);
    products_expand(&reduced, p, x);
    CHECK_INT(product_length(p, x) * sizeof(int32_t), plain.size);
    CHECK(reduced.size == plain.size &&
          memcmp(buffer_text(&reduced), buffer_text(&plain), plain.size) == 0);
    buffer_clear(&plain);
    buffer_clear(&reduced);
}

TEST(reducing_in_place_equals_writing_out)
{
    rng r = test_rng();
    for (uint32_t i = 0; i < 300; i++) {
        enum { HELD = 4 };
        products p;
        products_init(&p, 1 + i % 3);
        product held[HELD] = {2, 2 + 2 * (i % 3), 2 + 2 * (i % 3 / 2), 2 + 2 * (i % 3 > 0)};
        for (int step = 0; step < 100 && product_length(&p, held[0]) < 3000; step++) {
            product *x = &held[rng_below(&r, HELD)];
            product y = held[rng_below(&r, HELD)];
            *x = products_multiply(&p, rng_below(&r, 2) ? *x : product_inverse(*x),
                                   rng_below(&r, 2) ? y : product_inverse(y));
        }
        for (int j = 0; j < HELD; j++)
            check_reduction(&p, held[j]);
        products_clear(&p);
    }
}

static const char *refusal(const char *list, const char *word, int rank, stallings_status status)
{
    stallings_words *generators = words_from(list, rank);
    stallings_words *words = words_from(word, rank);
    int32_t *positions = NULL;
    size_t count = 1;
    stallings_error error = {0};
    CHECK_INT(stallings_words_in_generators(&positions, &count, generators, words, 0, &error),
              status);
    CHECK(!positions && count == 0);
    stallings_words_free(generators);
    stallings_words_free(words);
    return text("%s", error.message);
}

TEST(refusals)
{
    CHECK_HAS(refusal("aa,b", "a", 2, STALLINGS_BAD_INPUT), "not in the subgroup");
    CHECK_HAS(refusal("aa", "b", 2, STALLINGS_BAD_INPUT), "not in the subgroup");
    /* b, c, d and e take 1 + 1000 + ... + 1000^k generators. */
    const char *tower = "a,b*a^1000,c*b^1000,d*c^1000,e*d^1000,f*e^1000,g*f^1000,h*g^1000";
    CHECK_HAS(refusal(tower, "e", 8, STALLINGS_LIMIT), "has 1001001001001 letters");
    CHECK_HAS(refusal(tower, "h", 8, STALLINGS_LIMIT), "over the limit");
}

/* A quotient as a few relators, and back. */
#include "core/group/quotient/relators.h"
#include "core/group/quotient/spelling.h"
#include "tests/support/subgroups.h"

#include <string.h>

static stallings_words *relators_from(const char *source, int rank)
{
    return *source ? words_from(source, rank) : words_new(rank);
}

/* The relators found for a kernel, which must lead back to it. */
static const char *round_trip(const stallings_subgroup *h, const stallings_words *own)
{
    buffer found = {0};
    coset_action regular = action_of(h);
    REQUIRE(quotient_relators_find(&found, &regular, own, NULL, NULL) == STALLINGS_OK);
    const char *relators = text("%s", buffer_text(&found));
    buffer_clear(&found);
    stallings_subgroup *back = NULL;
    REQUIRE(quotient_relators_kernel(&back, relators, own, h->vertices, NULL, NULL) ==
            STALLINGS_OK);
    CHECK(memcmp(back->target, h->target, h->arcs * sizeof *h->target) == 0);
    stallings_subgroup_free(back);
    return relators;
}

static const char *found_for(int rank, const char *own_text, const char *more, int order)
{
    test_note("%s and %s", own_text, more);
    stallings_words *own = relators_from(own_text, rank);
    stallings_subgroup *h = NULL;
    REQUIRE(quotient_relators_kernel(&h, more, own, order, NULL, NULL) == STALLINGS_OK);
    const char *found = round_trip(h, own);
    stallings_subgroup_free(h);
    stallings_words_free(own);
    return found;
}

TEST(known_quotients_get_their_usual_relators)
{
    CHECK_TEXT(found_for(2, "aa,bbb,(ab)^7", "(ABab)^4", 168), "(abaB)^4");
    CHECK_TEXT(found_for(2, "aa,bbb", "(aB)^5", 60), "(ab)^5");
    CHECK_TEXT(found_for(2, "", "aa,bb,(aB)^1000", 2000), "a^2,b^2,(ab)^1000");
    CHECK_TEXT(found_for(1, "", "a^100000", 100000), "a^100000");
    CHECK_TEXT(found_for(2, "", "ab,aab", 1), "a,b");
}

TEST(a_finite_group_needs_no_relator_for_itself)
{
    CHECK_TEXT(found_for(2, "aa,bbb,(ab)^5", "", 60), "");
    CHECK_TEXT(found_for(5, "abC,bcD,cdE,deA,eaB", "", 11), "");
    CHECK_TEXT(found_for(2, "AbaBB,BabAA", "", 1), "");
}

TEST(a_long_relator_of_a_lattice_stays_short_as_text)
{
    CHECK(strlen(found_for(2, "abAB", "aaaB,b^9000a", 27001)) < 30);
    CHECK(strlen(found_for(2, "aa,bbb,(ab)^6", "(abaB)^50(aBab)^21", 6 * 3991)) < 60);
}

TEST(a_large_quotient_of_small_diameter_needs_few_relators)
{
    CHECK_TEXT(found_for(2, "aa,bbb,(ab)^7", "(ababaBabaBaB)^4", 34440), "(ababaBabaBaB)^4");
}

TEST(every_small_quotient_comes_back)
{
    static const struct {
        int rank, order;
        const char *relators;
    } groups[] = {{2, 24, ""}, {2, 400, "aa,bbb"}, {3, 16, "Cab^9c,1,aabAbAA"}};
    stallings_search *search = NULL;
    REQUIRE(stallings_search_new(&search, NULL) == STALLINGS_OK);
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        stallings_words *own = relators_from(groups[i].relators, groups[i].rank);
        stallings_query query = {.max_index = groups[i].order, .normal = true};
        REQUIRE(stallings_search_start(search, own, &query, NULL) == STALLINGS_OK);
        int count = 0;
        for (stallings_subgroup *h; !stallings_search_next(&h, search, NULL) && h; count++) {
            CHECK(strlen(round_trip(h, own)) < 100);
            stallings_subgroup_free(h);
        }
        CHECK(count > 20);
        stallings_words_free(own);
    }
    stallings_search_free(search);
}

static const char *refusal(const char *relators, int64_t order)
{
    stallings_words *own = words_from("aa,bbb", 2);
    stallings_subgroup *h = NULL;
    stallings_error error = {0};
    CHECK(quotient_relators_kernel(&h, relators, own, order, NULL, &error) != STALLINGS_OK && !h);
    stallings_words_free(own);
    return text("%s", error.message);
}

TEST(relators_that_give_another_order_are_refused)
{
    CHECK_HAS(refusal("(ab)^5", 24), "give order 60, not 24");
    CHECK_HAS(refusal("(ab)^4", 60), "give order 24, not 60");
    CHECK_HAS(refusal("(ab)^7", 168), "do not give order 168");
    CHECK_HAS(refusal("", 6), "do not give order 6");
    CHECK_HAS(refusal("(ab)^5", 0), "no quotient has order 0");
    CHECK(*refusal("(ac)^5", 60));
}

TEST(a_word_spelled_with_powers_reads_the_same)
{
    rng r = test_rng();
    for (int i = 0; i < 300; i++) {
        int rank = i % 3 ? 2 : 30;
        stallings_words *word =
            words_from(text("((%s)^%u(%s))^%u(%s)", random_word(&r, rank, 1 + rng_below(&r, 4)),
                            1 + rng_below(&r, 12), random_word(&r, rank, 1 + rng_below(&r, 3)),
                            1 + rng_below(&r, 4), random_word(&r, rank, 1 + rng_below(&r, 3))),
                       rank);
        buffer spelled = {0};
        if (words_length(word, 0)) {
            spell_with_powers(&spelled, words_at(word, 0), words_length(word, 0), rank);
            stallings_words *back = words_from(buffer_text(&spelled), rank);
            CHECK_TEXT(words_text(back), words_text(word));
            stallings_words_free(back);
        }
        buffer_clear(&spelled);
        stallings_words_free(word);
    }
}

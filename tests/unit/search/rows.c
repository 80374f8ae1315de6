/* Rows in order, and the small tables' rows against those of the folding core. */
#include "core/census/row.h"
#include "core/search/inputs/inputs.h"
#include "tests/support/census_sums.h"

TEST(sorting_keeps_every_row_and_orders_them)
{
    rng r = test_rng();
    for (int trial = 0; trial < 200; trial++) {
        buffer rows = {0};
        buffer sorted = {0};
        uint64_t sum = 0;
        for (int64_t line = rng_below(&r, 300); line > 0; line--) {
            char word[40];
            for (size_t i = 0; i < sizeof word; i++)
                word[i] = "ab,"[rng_below(&r, 12) ? 0 : rng_below(&r, 3)];
            row made = {
                .line = line, .canonical = {word, rng_below(&r, sizeof word)}, .graph = {"zz", 2}};
            sum += row_digest(&made);
            row_put(&rows, &made);
        }
        rows_put_sorted(&sorted, span_of(&rows));
        span last = {0};
        for (reader in = {span_of(&sorted)}; in.rest.size;) {
            row got = row_get(&in);
            CHECK(span_compare(last, got.canonical) <= 0);
            last = got.canonical;
            sum -= row_digest(&got);
        }
        CHECK(sum == 0);
        buffer_clear(&rows);
        buffer_clear(&sorted);
    }
}

static bool never(census_unit *unit)
{
    (void)unit;
    return false;
}

static void check_refolds(census_spec spec)
{
    census *c = NULL;
    census_yield yield = {0};
    buffer scratch = {0};
    REQUIRE(census_open(&c, &spec, NULL) == STALLINGS_OK);
    REQUIRE(census_run(&yield, c, &(census_unit){.row_bytes = SIZE_MAX, .time_is_up = never},
                       NULL) == STALLINGS_OK);
    CHECK(yield.rows.size > 0);
    for (reader in = {span_of(&yield.rows)}; in.rest.size;) {
        row found = row_get(&in);
        row folded = {0};
        stallings_words *words = NULL;
        stallings_subgroup *h = NULL;
        test_note("%.*s", (int)found.canonical.size, found.canonical.data);
        REQUIRE(stallings_words_parse(&words, found.canonical.data, found.canonical.size,
                                      (int)spec.ambient_rank, NULL, NULL) == STALLINGS_OK);
        REQUIRE(stallings_fold(&h, words, NULL) == STALLINGS_OK &&
                inputs_keep(&h, &spec, NULL) == STALLINGS_OK &&
                row_of_subgroup(&folded, &scratch, h, NULL) == STALLINGS_OK);
        CHECK(row_digest(&found) == row_digest(&folded));
        stallings_subgroup_free(h);
        stallings_words_free(words);
    }
    census_close(c);
    census_yield_clear(&yield);
    buffer_clear(&scratch);
}

TEST(deep_and_wide_tables_refold_to_the_same_rows)
{
    check_refolds((census_spec){
        .kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 40, .relators = "abAB"});
    check_refolds((census_spec){.kind = CENSUS_INDEX,
                                .ambient_rank = 2,
                                .max_index = 255,
                                .relators = "aa,bb",
                                .up_to_conjugacy = 1});
    check_refolds((census_spec){
        .kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 14, .relators = "aa,bbb"});
    check_refolds((census_spec){.kind = CENSUS_INDEX, .ambient_rank = 1024, .max_index = 1});
    check_refolds((census_spec){
        .kind = CENSUS_WORDS, .ambient_rank = 26, .max_length = 2, .max_generators = 1});
    check_refolds((census_spec){.kind = CENSUS_WORDS, .ambient_rank = 1, .max_length = 300});
}

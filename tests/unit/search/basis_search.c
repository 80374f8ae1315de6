/* The `words` census against folding every tuple of words. */
#include "core/search/inputs/inputs.h"
#include "core/word/words.h"
#include "tests/support/census_sums.h"

#include <stdlib.h>

enum { MAX_LENGTH = 16, MAX_TUPLE = 8 };

typedef struct {
    census_spec spec;
    stallings_words *all;
    size_t chosen[MAX_TUPLE];
    buffer digests, scratch;
} folder;

/* Of a word and its inverse, those whose first letter is not after the inverse's. */
static void list_words(folder *f, letter *word, size_t length)
{
    if (length && word[0] <= letter_inverse(word[length - 1]))
        REQUIRE(words_add(f->all, word, length));
    for (int x = 0; length < (size_t)f->spec.max_length && x < 2 * f->all->ambient_rank; x++) {
        word[length] = (letter)x;
        if (!length || x != letter_inverse(word[length - 1]))
            list_words(f, word, length + 1);
    }
}

static void fold_tuples(folder *f, size_t count)
{
    stallings_words *tuple = words_new(f->all->ambient_rank);
    for (size_t i = 0; i < count; i++)
        words_add(tuple, words_at(f->all, f->chosen[i]), words_length(f->all, f->chosen[i]));
    stallings_subgroup *h = NULL;
    row r;
    if (stallings_fold(&h, tuple, NULL) == STALLINGS_OK &&
        inputs_keep(&h, &f->spec, NULL) == STALLINGS_OK && h &&
        row_of_subgroup(&r, &f->scratch, h, NULL) == STALLINGS_OK)
        put_i64(&f->digests, (int64_t)row_digest(&r));
    stallings_subgroup_free(h);
    stallings_words_free(tuple);
    for (size_t next = count ? f->chosen[count - 1] + 1 : 0;
         count < (size_t)f->spec.max_generators && next < f->all->count; next++) {
        f->chosen[count] = next;
        fold_tuples(f, count + 1);
    }
}

static int compare_digests(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(uint64_t));
}

static void compare_with_folding(census_spec spec)
{
    folder f = {spec, words_new((int)spec.ambient_rank)};
    list_words(&f, (letter[MAX_LENGTH]){0}, 0);
    fold_tuples(&f, 0);
    buffer_text(&f.digests);
    qsort(f.digests.data, f.digests.size / sizeof(uint64_t), sizeof(uint64_t), compare_digests);
    int64_t distinct = 0;
    uint64_t sum = 0;
    uint64_t last = 0;
    for (reader in = {span_of(&f.digests)}; in.rest.size;) {
        uint64_t digest = (uint64_t)get_i64(&in);
        distinct += digest != last;
        sum += digest != last ? digest : 0;
        last = digest;
    }
    census_sums stored = census_sums_of(&spec);
    CHECK_INT(stored.total, distinct);
    CHECK(stored.rows_digest == sum);
    spec.count_only = true;
    CHECK(census_sums_of(&spec).totals_digest == stored.totals_digest);
    stallings_words_free(f.all);
    buffer_clear(&f.digests);
    buffer_clear(&f.scratch);
}

static void compare_variants(int rank, int length, int generators)
{
    for (int variant = 0; variant < 4; variant++) {
        test_note("rank %d, length %d, %d generators, variant %d", rank, length, generators,
                  variant);
        compare_with_folding((census_spec){.kind = CENSUS_WORDS,
                                           .ambient_rank = rank,
                                           .max_length = length,
                                           .max_generators = generators,
                                           .up_to_conjugacy = variant & 1,
                                           .finite_index_only = variant >> 1});
    }
}

TEST(the_search_finds_what_folding_every_tuple_finds)
{
    compare_variants(1, 9, 3);
    compare_variants(2, 1, 5);
    compare_variants(2, 7, 1);
    compare_variants(2, 4, 2);
    compare_variants(2, 3, 4);
    compare_variants(3, 2, 5);
    compare_variants(27, 1, 3);
    compare_variants(27, 2, 1);
}

LONG_TEST(and_does_so_for_longer_words)
{
    compare_variants(2, 6, 2);
    compare_variants(2, 5, 3);
    compare_variants(2, 4, 4);
    compare_variants(3, 3, 3);
    compare_variants(4, 2, 5);
}

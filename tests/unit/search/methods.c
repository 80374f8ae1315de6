/* The search over images, and Sims' search by classes, against Sims' plain search: the same rows
 * and totals, however the work is cut. The search over images prunes by no condition, so this also
 * holds pruning equal to filtering. */
#include "core/search/index/method_choice.h"
#include "tests/support/census_sums.h"

#include <stdlib.h>

static const char *random_word(rng *r, int rank, uint32_t length)
{
    char word[64] = "";
    for (uint32_t i = 0; i < length; i++)
        word[i] = (char)((rng_below(r, 2) ? 'a' : 'A') + rng_below(r, (uint32_t)rank));
    return text("%s", word);
}

/* Long words, powers, commutators, conjugates of one generator, and words in fewer generators. */
static const char *random_relator(rng *r, int rank)
{
    const char *u = random_word(r, rank, 1 + rng_below(r, 5));
    const char *v = random_word(r, 2, 1 + rng_below(r, 5));
    switch (rng_below(r, 7)) {
    case 0:
        return text("(%s)^%u", u, rng_below(r, 20) ? 2 + rng_below(r, 5) : 60 * rng_below(r, 9));
    case 1:
        return text("(%s)(%s)(%s)^-1(%s)^-1", u, v, u, v);
    case 2:
        return text("%c%s%c%s", 'a' + rank - 1, v, (rng_below(r, 2) ? 'a' : 'A') + rank - 1,
                    random_word(r, 2, 1 + rng_below(r, 6)));
    case 3:
        return random_word(r, 2, 4 + rng_below(r, 20));
    default:
        return random_word(r, rank, 5 + rng_below(r, 20));
    }
}

static const char *random_cycles(rng *r, uint32_t degree)
{
    const char *cycles = "";
    for (uint32_t left = degree, length; left > 0; left -= length) {
        length = 1 + rng_below(r, left);
        cycles = text("%s%s%u", cycles, *cycles ? "," : "", length);
    }
    return text("[%s]", cycles);
}

static void add_condition(census_spec *spec, rng *r)
{
    int rank = (int)spec->ambient_rank;
    const char *words = random_word(r, rank, 1 + rng_below(r, 5));
    if (rng_below(r, 2))
        words = text("%s,%s", words, random_word(r, rank, 1 + rng_below(r, 8)));
    uint32_t kind = rng_below(r, 3);
    const char *types = "";
    uint32_t given = rng_below(r, (uint32_t)rank + 1);
    for (uint32_t i = 0; i <= (uint32_t)rank; i++)
        types = text("%s%s%s", types, i ? "," : "",
                     i == given || !rng_below(r, 4) ? random_cycles(r, (uint32_t)spec->max_index)
                                                    : "null");
    *(kind == 0   ? &spec->containing
      : kind == 1 ? &spec->excluding
                  : &spec->passport) = (char *)(kind < 2 ? words : text("[%s]", types));
}

static census_spec random_spec(rng *r, int boost)
{
    int rank = 2 + (int)rng_below(r, 3) + !rng_below(r, 10);
    int relator_count = rank - 1 + (int)rng_below(r, 2);
    const char *relators = random_relator(r, rank);
    for (int i = 1; i < relator_count; i++)
        relators = text("%s,%s", relators, random_relator(r, rank));
    census_spec spec = {.kind = CENSUS_INDEX,
                        .ambient_rank = rank,
                        .max_index = (rank == 2   ? 7
                                      : rank == 3 ? 5
                                                  : 3) +
                                     boost,
                        .relators = (char *)relators,
                        .up_to_conjugacy = rng_below(r, 2),
                        .count_only = !rng_below(r, 3),
                        .invariants = rng_below(r, 3)   ? NULL
                                      : rng_below(r, 2) ? "passport,genus"
                                                        : "homology,cover_type"};
    spec.min_index = rng_below(r, 4) ? 0 : 1 + rng_below(r, (uint32_t)spec.max_index);
    while (!rng_below(r, 3))
        add_condition(&spec, r);
    test_note("rank %d, index %d to %d, classes %d, counted %d, %s: %.400s; containing %s, "
              "excluding %s, passport %s",
              rank, (int)spec.min_index, (int)spec.max_index, (int)spec.up_to_conjugacy,
              (int)spec.count_only, spec.invariants ? spec.invariants : "", relators,
              spec.containing ? spec.containing : "", spec.excluding ? spec.excluding : "",
              spec.passport ? spec.passport : "");
    return spec;
}

static void check_method(census_spec spec, index_method method, const census_sums *want, rng *r)
{
    spec.method = method;
    spec.shards = rng_below(r, 4) ? 0 : 3;
    spec.shard_depth = 1 + rng_below(r, 5);
    census_sums got = {0};
    do
        census_sums_add(&got, &spec, BEST_KERNEL, r);
    while (++spec.shard < spec.shards);
    census_sums_same(&got, want);
}

static void compare_methods(int trials, int boost)
{
    rng r = test_rng();
    int64_t found = 0;
    for (int trial = 0; trial < trials; trial++) {
        census_spec spec = random_spec(&r, boost);
        census_sums plain = {0};
        census_sums_add(&plain, &spec, 0, NULL);
        found += plain.total;
        check_method(spec, METHOD_IMAGES, &plain, &r);
        check_method(spec, METHOD_SIMS, &plain, &r);
        if (trial % 8 == 0)
            check_method(spec, METHOD_FORCING_SIMPLIFIED, &plain, &r);
        if (!spec.up_to_conjugacy && !spec.containing)
            check_method(spec, METHOD_SIMS_BY_CLASSES, &plain, &r);
    }
    CHECK(found > 10 * trials);
}

TEST(all_methods_give_the_same_rows)
{
    compare_methods(150, 0);
}

LONG_TEST(all_methods_give_the_same_rows_on_many_more)
{
    compare_methods(5000, 0);
    compare_methods(300, 1);
}

static bool never(census_unit *unit)
{
    (void)unit;
    return false;
}

/* A small index would get few moves, so the plan is made here as for a greater. */
static uint64_t digest_after_moves(const census_spec *spec, int degree)
{
    index_search *s = calloc(1, sizeof *s);
    census_yield yield = {0};
    census_unit unit = {.row_bytes = SIZE_MAX, .successors = 1, .time_is_up = never};
    REQUIRE(s && index_search_read(s, spec, 1, NULL) == STALLINGS_OK &&
            image_plan_make(&s->plan, s->problem.relators, image_group_symmetric(degree)) &&
            index_search_open(s, METHOD_IMAGES, NULL) == STALLINGS_OK &&
            index_search_run(&yield, s, &unit, NULL) == STALLINGS_OK);
    uint64_t digest = 0;
    for (reader in = {span_of(&yield.rows)}; in.rest.size;) {
        row r = row_get(&in);
        digest += row_digest(&r);
    }
    census_yield_clear(&yield);
    index_search_clear(s);
    free(s);
    return digest;
}

/* Relators made of a few repeated pieces give every kind of move something to do. */
static void check_generators(int trials)
{
    rng r = test_rng();
    for (int trial = 0; trial < trials; trial++) {
        int rank = 3 + (trial % 4 == 0);
        const char *pieces[4];
        for (int i = 0; i < 4; i++)
            pieces[i] = random_word(&r, rank, 1 + rng_below(&r, 4));
        const char *relators = "1";
        for (int i = 1; i < rank; i++) {
            relators = text("%s,", relators);
            for (uint32_t count = 3 + rng_below(&r, 5); count > 0; count--)
                relators = text("%s(%s)^%d", relators, pieces[rng_below(&r, 4)],
                                rng_below(&r, 4) ? 1 : -1);
        }
        test_note("%s", relators);
        census_spec spec = {.kind = CENSUS_INDEX,
                            .ambient_rank = rank,
                            .max_index = 7 - rank,
                            .relators = (char *)relators};
        CHECK(digest_after_moves(&spec, 6 + (int)rng_below(&r, 2)) ==
              census_sums_of(&spec).rows_digest);
    }
}

TEST(better_generators_change_no_row)
{
    check_generators(150);
}

LONG_TEST(better_generators_change_no_row_of_many_more)
{
    check_generators(5000);
}

/* A relator for each crossing of a braid's closure, and a generator for each arc. */
static const char *random_link(int *rank, rng *r, uint32_t strands, int crossings)
{
    int arcs[8];
    for (*rank = 0; *rank < (int)strands; ++*rank)
        arcs[*rank] = *rank + 1;
    const char *relators = "1";
    for (int i = 0; i < crossings; i++) {
        int *left = &arcs[i + 1 < (int)strands ? (uint32_t)i : rng_below(r, strands - 1)];
        int side = (int)rng_below(r, 2);
        int over = left[side];
        relators = text("%s,x%d^%d x%d x%d^%d X%d", relators, over, 1 - 2 * side, left[!side], over,
                        2 * side - 1, ++*rank);
        left[side] = *rank;
        left[!side] = over;
    }
    for (uint32_t i = 0; i < strands; i++)
        relators = text("%s,x%d X%u", relators, arcs[i], i + 1);
    return relators;
}

/* The search by forcing stands in for Sims', which would take too long. */
static void compare_with_forcing(census_spec spec, rng *r)
{
    test_note("index %d: %s", (int)spec.max_index, spec.relators);
    spec.kind = CENSUS_INDEX;
    spec.up_to_conjugacy = true;
    spec.count_only = rng_below(r, 2);
    spec.method = METHOD_FORCING;
    census_sums want = census_sums_of(&spec);
    check_method(spec, METHOD_IMAGES, &want, r);
}

static void compare_links(int trials, int most_index)
{
    rng r = test_rng();
    for (int trial = 0; trial < trials; trial++) {
        int rank = 0;
        uint32_t strands = 3 + rng_below(&r, 3);
        const char *relators = random_link(&rank, &r, strands, 8 + (int)rng_below(&r, 8));
        compare_with_forcing((census_spec){.ambient_rank = rank,
                                           .max_index = most_index - (strands > 3),
                                           .relators = (char *)relators},
                             &r);
    }
}

TEST(links_have_the_same_rows_from_their_conjugate_generators)
{
    compare_links(20, 4);
}

/* Past degree 7 the solutions come in batches, and past 9 no element is written out. */
LONG_TEST(many_generators_and_large_degrees_give_the_same_rows)
{
    static const struct {
        int rank, index;
        const char *relators;
    } groups[] = {
        {4, 12, "aa,bb,cc,dd,(ab)^4,(bc)^3,(cd)^6,(ac)^2,(ad)^2,(bd)^2"},
        {4, 10, "abaBAB,bcbCBC,cdcDCD,acAC,adAD,bdBD"},
        {3, 10, "aa,(ab)^3,bcBC,(caCa)^2"},
        {4, 9, "BabAA,CbcBB,DcdCC,AdaDD"},
        {3, 9, "abAB,acAC,bcBC"},
        {3, 8, "aa,bbb,cc,(abcaBc)^3"},
        {10, 7,
         "aa,bb,cc,dd,ee,ff,gg,hh,ii,jj,(ab)^3,(bc)^3,(cd)^3,(de)^3,(ef)^3,(fg)^3,(gh)^3,(hi)^3,"
         "(ij)^3,acegi,bdfhj,(ad)^2,(be)^2"},
    };
    rng r = test_rng();
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        compare_with_forcing((census_spec){.ambient_rank = groups[i].rank,
                                           .max_index = groups[i].index,
                                           .relators = (char *)groups[i].relators},
                             &r);
    compare_links(150, 5);
}

static int64_t count_pairs(pair_list *list, int degree)
{
    int64_t count = 0;
    const pairs_of_degree *d = pair_list_open(list, degree);
    REQUIRE(d);
    for (cycle_type *type = d->types; type < d->types + d->type_count; type++) {
        for (size_t i = 0; i < pair_list_batches(type); i++) {
            pair_batch batch = pair_list_get(list, type, i);
            for (int k = 0; k < batch.count; k++)
                count += !batch.has_repeats || orbits_keep(&type->cycles, batch.pairs[k].b[0]);
        }
    }
    return count;
}

static void check_pair_counts(int max_degree)
{
    /* OEIS A110143 */
    static const int64_t pairs[] = {0,   1,    4,     11,     43,      161,
                                    901, 5579, 43206, 378360, 3742738, 40853520};
    pair_list *list = calloc(1, sizeof *list);
    REQUIRE(list);
    /* None kept, then some as they are listed, then those from memory. */
    for (int pass = 0; pass < 3; pass++) {
        list->room += pass == 1 ? 1 << 22 : 0;
        for (int degree = 1; degree <= max_degree; degree++)
            CHECK_INT(count_pairs(list, degree), pairs[degree]);
    }
    pair_list_clear(list);
    free(list);
}

TEST(each_class_of_pairs_is_listed_once_kept_or_not)
{
    check_pair_counts(9);
}

LONG_TEST(each_class_of_pairs_is_listed_once_to_degree_11)
{
    check_pair_counts(11);
}

static index_method method_for(const char *relators, int max_index)
{
    census_spec spec = {.kind = CENSUS_INDEX,
                        .max_index = max_index,
                        .relators = (char *)relators,
                        .up_to_conjugacy = true};
    index_search *s = calloc(1, sizeof *s);
    REQUIRE(s && index_search_read(s, &spec, 1, NULL) == STALLINGS_OK);
    index_method method = index_search_choose(s);
    index_search_clear(s);
    free(s);
    return method;
}

TEST(long_relators_get_images_and_short_ones_tables)
{
    for (int index = 8; index <= 11; index += 3) {
        CHECK_INT(method_for("aaBcbbcAc,aacAbCBBaCAAbbcBc", index), METHOD_IMAGES);
        CHECK_INT(method_for("aaaaabbbaabbbaaaaabbbaabbbaaaaaBBBBBBBB", index), METHOD_IMAGES);
        CHECK_INT(method_for("aa,bbb", index), METHOD_SIMS);
        CHECK_INT(method_for("aa,bb,cc,(ab)^3,(bc)^7,(ac)^2", index), METHOD_FORCING);
    }
}

TEST(tables_start_from_the_better_presentation)
{
    const char *torus_knot =
        "DgdH,DkdL,DodA,GjgK,GngO,GcgD,JmjN,JbjC,JfjG,MamB,MemF,MimJ,AdaE,AhaI,AlaM";
    CHECK_INT(method_for(torus_knot, 13), METHOD_FORCING_SIMPLIFIED);
    CHECK_INT(method_for("aa,bb,cc,dd,(ab)^5,(bc)^3,(cd)^5,(ac)^2,(ad)^2,(bd)^2", 40),
              METHOD_FORCING);
}

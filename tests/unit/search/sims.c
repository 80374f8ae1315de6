/* The low-index search against brute force over permutations, and its kernels against each other.
 */
#include "core/search/problem/formula.h"
#include "tests/support/census_sums.h"

enum { MAX_DEGREE = 5, MAX_GENERATORS = 3 };

typedef struct {
    int rank, degree;
    int to[2 * MAX_GENERATORS][MAX_DEGREE];
} action;

static int factorial(int n)
{
    return n > 1 ? n * factorial(n - 1) : 1;
}

static void set_permutation(action *a, int generator, int number)
{
    int *images = a->to[2 * generator];
    for (int i = 0; i < a->degree; number /= ++i) {
        images[i] = i;
        int other = number % (i + 1);
        images[i] = images[other];
        images[other] = i;
    }
    for (int i = 0; i < a->degree; i++)
        a->to[2 * generator + 1][images[i]] = i;
}

static bool satisfies(const action *a, const char *relators)
{
    for (int start = 0; start < a->degree; start++) {
        int v = start;
        for (const char *c = relators;; c++) {
            if (*c && *c != ',')
                v = a->to[*c >= 'a' ? 2 * (*c - 'a') : 2 * (*c - 'A') + 1][v];
            else if (v != start)
                return false;
            else if (!*c)
                break;
        }
    }
    return true;
}

/* Whether a map of all the points that commutes with the action takes 0 to `image`. So for 0
 * itself, whether the action is transitive. */
static bool extends(const action *a, int image)
{
    int map[MAX_DEGREE] = {image, -1, -1, -1, -1};
    for (int round = 0; round < a->degree; round++) {
        for (int v = 0; v < a->degree; v++) {
            for (int x = 0; map[v] >= 0 && x < 2 * a->rank; x++) {
                if (map[a->to[x][v]] >= 0 && map[a->to[x][v]] != a->to[x][map[v]])
                    return false;
                map[a->to[x][v]] = a->to[x][map[v]];
            }
        }
    }
    for (int v = 0; v < a->degree; v++)
        if (map[v] < 0)
            return false;
    return true;
}

typedef struct {
    int64_t subgroups, classes, normal;
} counts;

/* A subgroup of index n is (n - 1)! transitive actions, and a class n! over its symmetries. */
static counts brute_force(int rank, int degree, const char *relators)
{
    counts sum = {0};
    action a = {rank, degree};
    int permutations = factorial(degree);
    int tuples = 1;
    for (int g = 0; g < rank; g++)
        tuples *= permutations;
    for (int tuple = 0; tuple < tuples; tuple++) {
        for (int g = 0, rest = tuple; g < rank; g++, rest /= permutations)
            set_permutation(&a, g, rest % permutations);
        if (!satisfies(&a, relators) || !extends(&a, 0))
            continue;
        int symmetries = 0;
        for (int v = 0; v < degree; v++)
            symmetries += extends(&a, v);
        sum = (counts){sum.subgroups + 1, sum.classes + symmetries,
                       sum.normal + (symmetries == degree)};
    }
    return (counts){sum.subgroups * degree / permutations, sum.classes / permutations,
                    sum.normal * degree / permutations};
}

/* Powers of words that need not be reduced; now and then repeated, or thousands of letters long. */
static char *random_relators(rng *r, int rank)
{
    buffer out = {0};
    for (uint32_t count = 1 + rng_below(r, 3); count > 0; count--) {
        char word[10] = "";
        for (uint32_t length = 1 + rng_below(r, rng_below(r, 2) ? 3 : 9); length > 0; length--)
            word[length - 1] = (char)((rng_below(r, 2) ? 'a' : 'A') + rng_below(r, (uint32_t)rank));
        uint32_t power = rng_below(r, 30) ? 1 + rng_below(r, 6) : 500 + rng_below(r, 2000);
        for (uint32_t copies = rng_below(r, 10) ? 1 : 2; copies > 0; copies--) {
            buffer_add_text(&out, out.size ? "," : "");
            for (uint32_t i = 0; i < power; i++)
                buffer_add_text(&out, word);
        }
    }
    char *kept = (char *)text("%s", buffer_text(&out));
    buffer_clear(&out);
    return kept;
}

static census_spec spec_of(int rank, int max_index, char *relators, int variant)
{
    test_note("rank %d, index %d, variant %d: %.500s", rank, max_index, variant, relators);
    return (census_spec){.kind = CENSUS_INDEX,
                         .ambient_rank = rank,
                         .max_index = max_index,
                         .relators = relators,
                         .up_to_conjugacy = variant == 1,
                         .normal_only = variant == 2};
}

static void compare_with_brute_force(int trials)
{
    rng r = test_rng();
    for (int trial = 0; trial < trials; trial++) {
        int rank = 1 + (int)rng_below(&r, MAX_GENERATORS);
        char *relators = random_relators(&r, rank);
        int degree = MAX_DEGREE - (rank == 3) - (strlen(relators) > 100);
        census_sums found[3];
        for (int variant = 0; variant < 3; variant++) {
            census_spec spec = spec_of(rank, degree, relators, variant);
            spec.count_only = rng_below(&r, 2);
            found[variant] = census_sums_of(&spec);
        }
        for (int index = 1; index <= degree; index++) {
            counts want = brute_force(rank, index, relators);
            CHECK_INT(found[0].by_index[index], want.subgroups);
            CHECK_INT(found[1].by_index[index], want.classes);
            CHECK_INT(found[2].by_index[index], want.normal);
        }
        CHECK_INT(found[1].weight, found[0].total);
    }
}

TEST(random_presentations_agree_with_brute_force)
{
    compare_with_brute_force(200);
}

LONG_TEST(many_more_presentations_agree_with_brute_force)
{
    compare_with_brute_force(10000);
}

static void check_kernels(const census_spec *spec)
{
    census_sums portable = {0};
    REQUIRE(census_sums_add(&portable, spec, 0, NULL));
    for (int kernel = 1;; kernel++) {
        census_sums other = {0};
        if (!census_sums_add(&other, spec, kernel, NULL))
            return;
        census_sums_same(&other, &portable);
    }
}

static void check_kernels_at_random(int trials)
{
    rng r = test_rng();
    for (int trial = 0; trial < trials; trial++) {
        int rank = 2 + (trial % 5 == 0);
        int variant = trial % 3;
        int index = (rank == 2 ? 6 : 4) + (variant == 2 ? 4 : 0);
        census_spec spec = spec_of(rank, index, random_relators(&r, rank), variant);
        spec.count_only = trial % 2;
        check_kernels(&spec);
    }
}

TEST(kernels_agree)
{
    check_kernels_at_random(60);
    /* At and past the last lane of each width. */
    static const int indices[] = {15, 16, 31, 32, 63, 64};
    for (size_t i = 0; i < 3 * sizeof indices / sizeof *indices; i++) {
        census_spec spec = spec_of(2, indices[i / 3], "aaa,bbb,(ab)^3", (int)i % 3);
        check_kernels(&spec);
    }
    /* Free groups, whose last levels the vector kernels count in a way of their own. */
    static const int deepest[] = {0, 15, 8, 5, 4, 3};
    for (int rank = 1; rank <= 5; rank++) {
        census_spec spec = spec_of(rank, deepest[rank], "1", 1);
        spec.count_only = true;
        check_kernels(&spec);
    }
}

LONG_TEST(kernels_agree_on_many_more)
{
    check_kernels_at_random(3000);
}

TEST(lattices_follow_the_divisor_sum)
{
    census_spec spec = spec_of(2, 70, "abAB", 1);
    census_sums h = census_sums_of(&spec);
    for (int index = 1; index <= spec.max_index; index++) {
        int sigma = 0;
        for (int d = 1; d <= index; d++)
            sigma += index % d ? 0 : d;
        CHECK_INT(h.by_index[index], sigma);
    }
}

TEST(the_trivial_group_has_one_subgroup)
{
    static char *const relators[] = {"a,b", "abAB,aab,ab", "Abab^-2,Baba^-2"};
    for (int i = 0; i < 9; i++) {
        census_spec spec = spec_of(2, 9, relators[i / 3], i % 3);
        CHECK_INT(census_sums_of(&spec).total, 1);
    }
}

TEST(halls_formula_matches_oeis_and_knows_its_limit)
{
    index_formula f;
    const int64_t *n = f.subgroups;
    census_spec spec = {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = CENSUS_MAX_INDEX};
    CHECK(index_formula_find(&f, &spec) && f.is_free);
    CHECK_INT(n[11], 392743957); /* A003319 */
    CHECK_INT(n[21], -1);
    spec.relators = "aa,bbb";
    CHECK(index_formula_find(&f, &spec) && !f.is_free);
    CHECK_INT(n[10], 265); /* A005133 */
    spec.relators = "aa,abab";
    CHECK(!index_formula_find(&f, &spec));
    spec.relators = NULL;
    spec.ambient_rank = 3;
    CHECK(index_formula_find(&f, &spec));
    CHECK_INT(n[6], 3011263); /* A027837 */
    spec.ambient_rank = 1;
    CHECK(index_formula_find(&f, &spec));
    CHECK_INT(n[CENSUS_MAX_INDEX], 1);
}

/* Homology at large degree, modulo primes and with fillings. */
#include "core/group/invariants/homology.h"
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>
#include <string.h>

static const char *homology_text(const homology_problem *p)
{
    buffer out = {0};
    CHECK_INT(homology_append(&out, NULL, p, NULL), STALLINGS_OK);
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    return result;
}

static int64_t dimension(const homology_problem *p, int64_t modulus)
{
    int64_t found = -1;
    CHECK_INT(homology_dimension(&found, NULL, p, modulus, NULL), STALLINGS_OK);
    return found;
}

/* On the projective line, a is z + 1 and b is z / (w z + 1), which adds w to 1 / z. */
static stallings_subgroup *projective_cover(int prime, int w)
{
    point *images = calloc(3 * ((size_t)prime + 1), sizeof *images);
    REQUIRE(images != NULL);
    point *inverse = images + 2 * (prime + 1);
    inverse[0] = prime;
    inverse[1] = 1;
    for (int z = 2; z < prime; z++)
        inverse[z] = (point)((int64_t)(prime - prime / z) * inverse[prime % z] % prime);
    for (int z = 0; z <= prime; z++) {
        images[z] = z == prime ? z : (z + 1) % prime;
        images[prime + 1 + z] = z ? inverse[(inverse[z] + w) % prime] : 0;
    }
    return stabilizer_of(images, 2, prime + 1);
}

static void check_reference(const char *json)
{
    stallings_subgroup *h =
        projective_cover((int)json_int(json, "prime"), (int)json_int(json, "w"));
    stallings_words *relators = words_from(json_get(json, "relators"), 2);
    homology_problem p;
    REQUIRE(!homology_pose(&p, h, relators, NULL, NULL, NULL));
    int64_t betti = json_int(json, "betti");
    CHECK_INT(dimension(&p, 0), betti);
    const char *homology = homology_text(&p);
    CHECK_INT(invariants_betti(homology, strlen(homology)), betti);
    if (json_get(json, "homology_sha256"))
        CHECK_HAS(output("echo '%s' | sha256sum", homology), json_get(json, "homology_sha256"));
    mpz_t factor;
    mpz_init(factor);
    for (unsigned q = 2; q <= 5; q = 2 * q - 1) {
        int64_t want = betti + json_int(json, text("factors_divisible_by.\"%u\"", q));
        CHECK_INT(dimension(&p, q), want);
        for (const char *at = homology; at && gmp_sscanf(at + 1, "%Zd", factor) == 1;
             at = strchr(at + 1, ','))
            want -= mpz_divisible_ui_p(factor, q) != 0;
        CHECK_INT(want, 0);
    }
    mpz_clear(factor);
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

static void check_smaller_reference(const char *json)
{
    if (json_int(json, "prime") < 3000)
        check_reference(json);
}

TEST(smaller_reference_covers)
{
    cases_each("large_covers.jsonl", check_smaller_reference);
}

LONG_TEST(all_reference_covers)
{
    cases_each("large_covers.jsonl", check_reference);
}

typedef struct {
    watch watch;
    int calls_left;
} impatience;

static bool count_down(watch *w, const char *stage, double share)
{
    CHECK(stage && share < 1);
    return ((impatience *)w)->calls_left-- > 0;
}

/* Each loop is followed from each coset until it closes. */
static void add_plain_loops(sparse_matrix *m, const coset_action *a, const schreier_letter *label,
                            const stallings_words *words)
{
    buffer loop = {0};
    for (size_t i = 0; i < words->count * (size_t)a->degree; i++) {
        size_t which = i / (size_t)a->degree;
        int32_t start = (int32_t)(i % (size_t)a->degree);
        int32_t v = start;
        loop.size = 0;
        do {
            for (size_t k = 0; k < words_length(words, which); k++) {
                letter x = words_at(words, which)[k];
                const schreier_letter *y = &label[(size_t)v * action_letters(a) + x];
                buffer_add(&loop, y, *y == SCHREIER_TREE ? 0 : sizeof *y);
                v = action_step(a, v, x);
            }
        } while (v > start);
        REQUIRE(v < start || sparse_add(m, (int32_t *)loop.data, loop.size / sizeof *label, 1));
    }
    buffer_clear(&loop);
}

static void check_group(const homology_problem *p, const abelian_group *g, int64_t modulus)
{
    buffer want = {0};
    abelian_spell(&want, g);
    CHECK_TEXT(homology_text(p), buffer_text(&want));
    CHECK_INT(dimension(p, 0), g->betti);
    size_t divisible = 0;
    for (size_t i = 0; i < g->count; i++)
        divisible += mpz_divisible_ui_p(g->factors[i], (unsigned long)modulus) != 0;
    CHECK_INT(dimension(p, modulus), g->betti + divisible);
    buffer_clear(&want);
}

/* False if the plain way would take long. */
static bool check_against_plain(const homology_problem *p, int64_t modulus)
{
    const coset_action *a = &p->action;
    schreier_letter *label = calloc((size_t)a->degree * action_letters(a), sizeof *label);
    sparse_matrix m = {0};
    REQUIRE(label && sparse_start(&m, schreier_rank(a)));
    schreier_label(label, a);
    add_plain_loops(&m, a, label, p->relators);
    add_plain_loops(&m, a, label, p->filled);
    abelian_group g = {0};
    impatience w = {{count_down}, 50};
    bool is_known = sparse_reduce(&g, &m, &(computation){&w.watch, "the plain way"});
    if (is_known)
        check_group(p, &g, modulus);
    abelian_clear(&g);
    sparse_clear(&m);
    free(label);
    return is_known;
}

static void compare_covers(int count, int most)
{
    static const int64_t moduli[] = {2, 3, 5, 7, 2, INT32_MAX, 4294967291};
    static const char *const fillings[] = {"1", "a", "abAB,b^4", "1", "(ab)^6"};
    rng r = test_rng();
    int compared = 0;
    for (int i = 0; i < count; i++) {
        stallings_subgroup *h = random_tower(&r, 2 + i % 2, i % 4 ? most : 12);
        stallings_words *relators = random_relators(&r, h, i % 3, 100);
        stallings_words *filled = words_from(fillings[i % 5], h->ambient_rank);
        test_note("cover %d", i);
        compared +=
            check_against_plain(&(homology_problem){action_of(h), relators, filled}, moduli[i % 7]);
        stallings_words_free(filled);
        stallings_words_free(relators);
        stallings_subgroup_free(h);
    }
    CHECK(compared > count - count / 10);
}

TEST(covers_agree_with_the_plain_way)
{
    compare_covers(105, 200);
}

LONG_TEST(many_covers_agree_with_the_plain_way)
{
    compare_covers(2000, 400);
    compare_covers(100, 4000);
}

/* A knot whose Alexander polynomial is u t^2 - v t + u. By Fox's formula the torsion of its cyclic
 * cover has the order |2 u^n - s(n)|, where s(n) is u^n times the sum of the roots' nth powers. The
 * branched cover has the same torsion, and no Z. */
static void check_fox(const char *relator, unsigned u, unsigned v, int n)
{
    point *images = calloc(2 * (size_t)n, sizeof *images);
    REQUIRE(images != NULL);
    for (int i = 0; i < 2 * n; i++)
        images[i] = (i + 1) % n;
    stallings_subgroup *h = stabilizer_of(images, 2, n);
    stallings_words *relators = words_from(relator, 2);
    stallings_words *meridian = words_from("a", 2);
    mpz_t before, now;
    mpz_init_set_ui(before, 2);
    mpz_init_set_ui(now, v);
    for (int i = 1; i < n; i++) {
        mpz_mul_si(before, before, -(long)(u * u));
        mpz_addmul_ui(before, now, v);
        mpz_swap(before, now);
    }
    mpz_ui_pow_ui(before, u, (unsigned long)n);
    mpz_submul_ui(now, before, 2);
    for (int is_filled = 0; is_filled < 2; is_filled++) {
        homology_problem p = {action_of(h), relators, is_filled ? meridian : NULL};
        homology_memory m = {0};
        buffer out = {0};
        test_note("%s at degree %d", relator, n);
        REQUIRE(!homology_append(&out, &m, &p, NULL) && m.group.count == 2);
        mpz_mul(before, m.group.factors[0], m.group.factors[1]);
        CHECK(mpz_cmpabs(before, now) == 0);
        CHECK_INT(m.group.betti, !is_filled);
        CHECK_INT(dimension(&p, 0), !is_filled);
        buffer_clear(&out);
        homology_clear(&m);
    }
    mpz_clears(before, now, NULL);
    stallings_words_free(meridian);
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

TEST(cyclic_covers_obey_fox)
{
    check_fox("abABaBAbaB", 1, 3, 2501);
    check_fox("abaBAbaBABabAB", 2, 3, 700);
}

LONG_TEST(very_long_cyclic_covers_obey_fox)
{
    check_fox("abABaBAbaB", 1, 3, 100000);
    check_fox("abaBAbaBABabAB", 2, 3, 100001);
}

TEST(the_watch_stops_it_anywhere_and_the_calculator_serves_again)
{
    stallings_subgroup *h = projective_cover(2011, 206);
    stallings_words *relators = words_from("abABaBAbaB", 2);
    coset_action a = action_of(h);
    invariant_calculator *c = invariants_open();
    impatience w = {{count_down}};
    invariants_set_relators(c, relators);
    invariants_set_watch(c, &w.watch);
    buffer out = {0};
    stallings_error error;
    int stops = 0;
    while (invariants_append(&out, c, &a, 1 << INVARIANT_HOMOLOGY, &error) == STALLINGS_STOPPED) {
        CHECK_HAS(error.message, "stopped");
        CHECK_INT(out.size, 0);
        CHECK_INT(w.calls_left, -1);
        w.calls_left = ++stops;
    }
    CHECK(stops > 1);
    CHECK_TEXT(buffer_text(&out), invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY));
    buffer_clear(&out);
    invariants_close(c);
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

TEST(a_modulus_is_a_prime)
{
    static const int64_t others[] = {1, -3, 4, 561, 3215031751, INT64_MAX};
    stallings_subgroup *h = whole_group(2);
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        stallings_error error;
        int64_t found = 0;
        homology_problem p = {action_of(h)};
        CHECK_INT(homology_dimension(&found, NULL, &p, others[i], &error), STALLINGS_BAD_INPUT);
        CHECK_HAS(error.message, "is not a prime");
    }
    stallings_subgroup_free(h);
}

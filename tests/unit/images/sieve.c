/* Every kernel of the sieve, against multiplying the permutations out. */
#include "core/search/images/sieve/sieve.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

enum { RANK = 3, LOW = 61, HIGH = 5, MOVED = 4 };

typedef struct {
    point_set points;
    permutation_list list;
    uint32_t count;
} sample;

/* Each is a few rearranged points, so that many satisfy a relator. */
static void write_random(uint8_t *out, const point_set *points, const size_t *moved, rng *r)
{
    bool is_wide = sieve_is_wide(points);
    size_t to[MOVED];
    for (size_t v = 0; v < points->width >> is_wide; v++) {
        sieve_set_image(out, v, v, is_wide);
        sieve_set_image(out + points->width, v, v, is_wide);
    }
    for (uint32_t i = 0; r && i < MOVED; i++) {
        uint32_t k = rng_below(r, i + 1);
        to[i] = k < i ? to[k] : 0;
        to[k] = moved[i];
    }
    for (size_t i = 0; r && i < MOVED; i++) {
        sieve_set_image(out, moved[i], to[i], is_wide);
        sieve_set_image(out + points->width, to[i], moved[i], is_wide);
    }
}

static sample random_sample(int32_t *base, size_t degree, bool is_split, rng *r)
{
    size_t width = sieve_width(degree);
    uint8_t *all = malloc(2 * width * (LOW + HIGH));
    REQUIRE(all);
    size_t moved[MOVED] = {0, 1 + rng_below(r, (uint32_t)degree - 3), degree - 2, degree - 1};
    for (int k = 0; k < MOVED; k++)
        base[k] = (int32_t)moved[k];
    sample s = {{degree, width, all, base, MOVED - 1},
                {all, is_split ? all + 2 * width * LOW : NULL, LOW, ((uint64_t)1 << 44) / LOW + 1},
                is_split ? LOW * HIGH : LOW};
    for (size_t i = 0; i < LOW + HIGH; i++)
        write_random(all + 2 * width * i, &s.points, moved, i ? r : NULL);
    return s;
}

static size_t image_of(const sample *s, uint32_t number, bool inverse, size_t v)
{
    size_t width = s->points.width;
    bool is_wide = sieve_is_wide(&s->points);
    const uint8_t *low = s->list.low + 2 * width * (number % LOW);
    const uint8_t *high = s->list.high ? s->list.high + 2 * width * (number / LOW) : s->list.low;
    return inverse ? sieve_image(low + width, sieve_image(high + width, v, is_wide), is_wide)
                   : sieve_image(high, sieve_image(low, v, is_wide), is_wide);
}

static bool satisfies(const sample *s, const plan_level *l, const uint32_t *images)
{
    for (const equation *q = l->equations; q < l->equations + l->count; q++) {
        for (int k = 0; k < s->points.base_length; k++) {
            size_t v = (size_t)s->points.base[k];
            for (size_t i = 0; i < q->length; i++)
                v = image_of(s, images[q->word[i] / 2], q->word[i] & 1, v);
            if (v != (size_t)s->points.base[k])
                return false;
        }
    }
    return true;
}

/* Each relator holds every generator more than once, so all stay. */
static void random_plan(image_plan *plan, rng *r)
{
    stallings_words *relators = words_new(RANK);
    for (uint32_t count = 1 + rng_below(r, 2); count > 0; count--) {
        letter word[40];
        size_t length = 0;
        for (uint32_t n = 2 * RANK + rng_below(r, 12), i = 0; i < n; i++) {
            word[length++] = (letter)(2 * (i % RANK) + rng_below(r, 2));
            word[length] = word[length - 1];
            length += !rng_below(r, 4);
        }
        REQUIRE(relators && words_add(relators, word, length));
    }
    REQUIRE(image_plan_make(plan, relators, (image_group){2}));
    stallings_words_free(relators);
}

/* Returns how many passed. */
static size_t check_kernel(sieve *v, const sample *s, rng r)
{
    int last = v->plan->rank - 1;
    uint32_t images[RANK];
    uint32_t got[LOW * HIGH + SIEVE_SLACK];
    uint32_t want[LOW * HIGH];
    size_t count = 0;
    size_t wanted = 0;
    uint64_t work = 0;
    for (int level = 0; level < last; level++)
        sieve_choose(v, level, &s->list, images[level] = rng_below(&r, s->count));
    uint32_t gaps = rng_below(&r, 2) ? 1 : 1 + rng_below(&r, 30);
    for (uint32_t e = rng_below(&r, 30); e < s->count; e += 1 + rng_below(&r, gaps)) {
        got[count++] = want[wanted] = images[last] = e;
        wanted += satisfies(s, &v->plan->levels[last], images);
    }
    if (CHECK_INT(sieve_sift(v, last, &s->list, got, count, &work), wanted))
        CHECK(!memcmp(got, want, wanted * sizeof *got));
    return wanted;
}

TEST(all_kernels_keep_the_same_candidates)
{
    static const size_t degrees[] = {5, 12, 16, 16, 17, 32, 33, 64, 65, 256, 257, 700};
    rng r = test_rng();
    size_t passed = 0;
    for (size_t trial = 0; trial < 600; trial++) {
        int32_t base[MOVED];
        size_t degree = degrees[trial % (sizeof degrees / sizeof *degrees)];
        sample s = random_sample(base, degree, rng_below(&r, 2), &r);
        image_plan plan;
        sieve v = {0};
        random_plan(&plan, &r);
        REQUIRE(sieve_start(&v, &plan, s.points));
        const char *name = NULL;
        for (int n = 0; (name = sieve_use_kernel(&v, n)); n++) {
            test_note("trial %zu, degree %zu, kernel %s", trial, degree, name);
            passed += check_kernel(&v, &s, r);
        }
        sieve_clear(&v);
        image_plan_clear(&plan);
        free((void *)s.list.low);
    }
    CHECK(passed > 2000);
}

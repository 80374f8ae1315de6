#include "tests/unit/invariants/actions.h"

#include "core/base/divisors.h"
#include "core/finite/order/forest.h"
#include "core/group/invariants/cycles.h"

#include <stdlib.h>
#include <string.h>

stallings_subgroup *stabilizer_of(point *images, int ambient_rank, int degree)
{
    size_t n = (size_t)degree;
    size_t count = n * (size_t)ambient_rank;
    stallings_edge *edges = calloc(count, sizeof *edges);
    point *orbits = points_in_order(calloc(2 * n, sizeof *orbits), n);
    REQUIRE(edges && orbits);
    for (size_t i = 0; i < count; i++)
        partition_join(orbits, (point)(i % n), images[i]);
    point *number = orbits + n;
    for (size_t v = 1; v < n; v++)
        number[v] = number[v - 1] + (partition_find(orbits, (point)v) == 0);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (partition_find(orbits, images[i]) == 0)
            edges[kept++] =
                (stallings_edge){number[i % n], (int32_t)(i / n) + 1, number[images[i]]};
    stallings_subgroup *h = NULL;
    REQUIRE(stallings_fold_graph(&h, edges, kept, 0, ambient_rank, NULL) == STALLINGS_OK);
    free(edges);
    free(orbits);
    free(images);
    return h;
}

static void swap(point *g, uint32_t u, uint32_t v)
{
    point old = g[u];
    g[u] = g[v];
    g[v] = old;
}

static void random_fibre(point *g, rng *r, uint32_t degree, fibre_kind kind)
{
    points_in_order(g, degree);
    if (kind == FIBRE_CYCLIC || kind == FIBRE_DIHEDRAL) {
        uint32_t shift = rng_below(r, degree);
        bool flip = kind == FIBRE_DIHEDRAL && rng_below(r, 2);
        for (uint32_t v = 0; v < degree; v++)
            g[v] = (point)((shift + (flip ? degree - v : v)) % degree);
    } else if (kind == FIBRE_SPARSE) {
        uint32_t u = rng_below(r, degree);
        swap(g, u, rng_below(r, 3) ? u : rng_below(r, degree));
    } else {
        bool odd = false;
        for (uint32_t v = 1; v < degree; v++) {
            uint32_t u = rng_below(r, v + 1);
            swap(g, u, v);
            odd ^= u != v;
        }
        if (odd && kind == FIBRE_EVEN)
            swap(g, 0, 1);
    }
}

stallings_subgroup *random_cover(rng *r, stallings_subgroup *h, int degree, fibre_kind kind)
{
    coset_action a = action_of(h);
    point *images = calloc((size_t)a.ambient_rank * (size_t)(a.degree * degree), sizeof *images);
    point *fibre = calloc((size_t)degree, sizeof *fibre);
    REQUIRE(images && fibre);
    point *out = images;
    for (size_t x = 0; x < action_letters(&a); x += 2) {
        for (point v = 0; v < a.degree; v++) {
            if (v == 0 || kind != FIBRE_PRODUCT)
                random_fibre(fibre, r, (uint32_t)degree, kind);
            for (int k = 0; k < degree; k++)
                *out++ = action_step(&a, v, x) * degree + fibre[k];
        }
    }
    free(fibre);
    stallings_subgroup_free(h);
    return stabilizer_of(images, a.ambient_rank, a.degree * degree);
}

stallings_subgroup *whole_group(int ambient_rank)
{
    point *images = calloc((size_t)ambient_rank, sizeof *images);
    REQUIRE(images != NULL);
    return stabilizer_of(images, ambient_rank, 1);
}

stallings_subgroup *random_tower(rng *r, int ambient_rank, int most)
{
    stallings_subgroup *h = whole_group(ambient_rank);
    for (uint32_t left = 1 + rng_below(r, 3); left; left--) {
        uint32_t room = (uint32_t)(most / h->vertices);
        uint32_t limit = left == 1 ? room : 1 + room / (left * left);
        uint32_t degree = limit - rng_below(r, left == 1 ? 1 + limit / 2 : limit);
        h = random_cover(r, h, (int)degree, (fibre_kind)rng_below(r, FIBRE_KINDS));
    }
    return h;
}

/* Appends the least power of a random word that fixes every coset, if that is short enough. */
static void add_power(buffer *relator, rng *r, const stallings_subgroup *h, size_t longest)
{
    letter word[8];
    size_t length = 1 + rng_below(r, 8);
    for (size_t i = 0; i < length; i++)
        word[i] = (letter)rng_below(r, 2 * (uint32_t)h->ambient_rank);
    int32_t *cycles = cycles_count(h, word, length);
    REQUIRE(cycles != NULL);
    size_t order = 1;
    for (size_t size = 2; size <= (size_t)h->vertices; size++)
        for (size_t step = order; cycles[size] && order % size && order <= longest;)
            order += step;
    free(cycles);
    for (size_t i = 0; order * length <= longest && i < order; i++)
        buffer_add(relator, word, length * sizeof *word);
}

stallings_words *random_relators(rng *r, const stallings_subgroup *h, int count, size_t longest)
{
    stallings_words *relators = words_new(h->ambient_rank);
    buffer relator = {0};
    for (int i = 0; i < count; i++) {
        buffer_reset(&relator);
        for (uint32_t parts = 1 + rng_below(r, 4); parts; parts--)
            add_power(&relator, r, h, longest);
        REQUIRE(words_add(relators, (letter *)relator.data, relator.size / sizeof(letter)));
    }
    buffer_clear(&relator);
    return relators;
}

/* A coset is a matrix modulo N, or its lower half, up to sign or to units. This is its least code.
 */
static int64_t coset_code(const int64_t *m, gamma_kind kind, int64_t n)
{
    int64_t least = INT64_MAX;
    for (int64_t unit = n > 1 ? n - 1 : 1; unit > 0; unit -= kind == GAMMA_0 || n < 3 ? 1 : n - 2) {
        int64_t code = 0;
        for (int i = kind == GAMMA ? 0 : 2; i < 4; i++)
            code = code * n + (m[i] + n) * unit % n;
        least = code < least && gcd((uint64_t)unit, (uint64_t)n) == 1 ? code : least;
    }
    return least;
}

stallings_subgroup *gamma_subgroup(gamma_kind kind, int level)
{
    int64_t n = level;
    point *number = calloc((size_t)(kind == GAMMA ? n * n * n * n : n * n), sizeof *number);
    REQUIRE(number != NULL);
    buffer codes = {0};
    buffer edges = {0};
    int64_t code = coset_code((int64_t[]){1, 0, 0, 1}, kind, n);
    point count = number[code] = 1;
    buffer_add(&codes, &code, sizeof code);
    for (point v = 0; v < count; v++) {
        code = ((int64_t *)codes.data)[v];
        int64_t m[] = {code / n / n / n, code / n / n % n, code / n % n, code % n};
        /* a = (0 -1; 1 0) and b = (0 -1; 1 1) */
        for (int32_t g = 0; g < 2; g++) {
            int64_t next[] = {m[1], g * m[1] - m[0], m[3], g * m[3] - m[2]};
            code = coset_code(next, kind, n);
            if (!number[code]) {
                number[code] = ++count;
                buffer_add(&codes, &code, sizeof code);
            }
            buffer_add(&edges, &(stallings_edge){v, g + 1, number[code] - 1},
                       sizeof(stallings_edge));
        }
    }
    stallings_subgroup *h = NULL;
    REQUIRE(!stallings_fold_graph(&h, (stallings_edge *)edges.data, 2 * (size_t)count, 0, 2, NULL));
    free(number);
    buffer_clear(&codes);
    buffer_clear(&edges);
    return h;
}

const char *invariants_text(const stallings_subgroup *h, const stallings_words *relators,
                            invariant_set set)
{
    buffer out = {0};
    stallings_error error;
    bool ok = invariants_of_subgroup(&out, h, relators, set, &error) == STALLINGS_OK;
    const char *result = text("%s", ok ? buffer_text(&out) : error.message);
    buffer_clear(&out);
    return result;
}

const char *number_text(const mpz_t n)
{
    char *digits = mpz_get_str(NULL, 10, n);
    const char *result = text("%s", digits);
    free(digits);
    return result;
}

/* The characters are the eigenvectors of multiplication by a random sum of classes (Dixon, "High
 * speed computation of group characters", 1967). The identity has a part in each. For a random s,
 * the matrix (M + s)^((p - 1) / 2) has the eigenvalues 1 and -1, and so splits those parts apart.
 */
#include "core/finite/characters/characters.h"

#include "core/finite/order/elements.h"

#include <stdlib.h>
#include <string.h>

/* After so many, two characters are taken to have one eigenvalue, and M is drawn again. */
enum { MOST_ROUNDS = 48 };

typedef struct {
    prime_field f;
    const numbering *n;
    const class_list *classes;
    prime_matrix m, power, spare, parts;
    size_t count; /* of the parts */
    rng random;
} splitting;

static int32_t choose_prime(const numbering *n, const class_list *classes, int32_t floor)
{
    uint64_t step = 2;
    for (size_t i = 0; i < classes->count; i++)
        step = least_common_multiple(step, classes->items[i].order);
    uint64_t least =
        (uint64_t)floor > 2 * (uint64_t)n->order ? (uint64_t)floor : 2 * (uint64_t)n->order;
    for (uint64_t p = step + 1; p < INT32_MAX - 2; p += step)
        if (p > least && prime_before((int32_t)p + 1) == (int32_t)p)
            return (int32_t)p;
    return 0;
}

static void set_zero(const prime_matrix *m)
{
    memset(m->entries, 0, m->rows * m->stride * sizeof *m->entries);
}

/* Row j of M is class j times the random sum. */
static bool draw_matrix(splitting *s, computation *c)
{
    const numbering *n = s->n;
    size_t k = s->classes->count;
    int64_t *sums = computation_array(c, k * k + k, sizeof *sums);
    point *least = computation_array(c, k * n->degree, sizeof *least);
    for (size_t l = 0; sums && least && l < k; l++) {
        sums[k * k + l] = rng_below(&s->random, (uint32_t)s->f.p);
        numbering_permutation(n, least + l * n->degree, s->classes->items[l].least);
    }
    for (element e = 0; sums && least && e < n->order && computation_goes_on(c, 10 * (double)k);
         e++) {
        point base[NUMBERING_MAX_LEVELS];
        point product[NUMBERING_MAX_LEVELS];
        numbering_move(n, e, memcpy(base, n->base, sizeof base), (size_t)n->length);
        for (size_t l = 0; l < k; l++) {
            for (int i = 0; i < n->length; i++)
                product[i] = least[l * n->degree + (size_t)base[i]];
            sums[s->classes->of[numbering_of_base(n, product)] * k + l] +=
                sums[k * k + s->classes->of[e]];
        }
    }
    for (size_t i = 0; sums && i < k * k; i++)
        prime_matrix_row(&s->m, i / k)[i % k] = prime_reduce(s->f, sums[i]);
    free(sums);
    free(least);
    return !c->status;
}

/* Up to its sign, which does not matter here. */
static void multiply_power(splitting *s, const prime_matrix *by)
{
    set_zero(&s->spare);
    prime_matrix_subtract_product(s->f, &s->spare, &s->power, by);
    prime_matrix old = s->power;
    s->power = s->spare;
    s->spare = old;
}

static bool is_zero(const int32_t *v, size_t count)
{
    while (count && !v[count - 1])
        count--;
    return !count;
}

/* Shifts M and raises it. Returns whether no eigenvalue is 0. */
static bool draw_involution(splitting *s)
{
    size_t k = s->m.rows;
    int64_t shift = rng_below(&s->random, (uint32_t)s->f.p);
    uint32_t exponent = (uint32_t)s->f.p / 2;
    for (size_t i = 0; i < k; i++)
        prime_matrix_row(&s->m, i)[i] = prime_reduce(s->f, prime_matrix_row(&s->m, i)[i] + shift);
    memcpy(s->power.entries, s->m.entries, k * s->m.stride * sizeof *s->m.entries);
    for (int bit = 30 - __builtin_clz(exponent); bit >= 0; bit--) {
        multiply_power(s, &s->power);
        if (exponent >> bit & 1)
            multiply_power(s, &s->m);
    }
    set_zero(&s->spare);
    for (size_t i = 0; i < k; i++)
        prime_matrix_row(&s->spare, i)[i] = 1;
    prime_matrix_subtract_product(s->f, &s->spare, &s->power, &s->power);
    return is_zero(s->spare.entries, k * s->spare.stride);
}

/* `spare` is zero. */
static void split_parts(splitting *s)
{
    size_t k = s->m.rows;
    prime_matrix_subtract_product(s->f, &s->spare, &s->parts, &s->power);
    for (size_t i = 0, count = s->count; i < count; i++) {
        int32_t *v = prime_matrix_row(&s->parts, i);
        int32_t *image = prime_matrix_row(&s->spare, i);
        for (size_t j = 0; j < k; j++) {
            int64_t old = v[j];
            v[j] = prime_reduce(s->f, old + image[j]);
            image[j] = prime_reduce(s->f, old - image[j]);
        }
        if (!is_zero(image, k))
            memcpy(is_zero(v, k) ? v : prime_matrix_row(&s->parts, s->count++), image,
                   k * sizeof *v);
    }
}

/* Scales a multiple of a character to that character, whose square norm is the order. */
static void normalize(const splitting *s, int32_t *v)
{
    const class_list *classes = s->classes;
    int32_t norm = 0;
    for (size_t j = 0; j < classes->count; j++) {
        int32_t conjugate = v[classes->of[numbering_inverse(s->n, classes->items[j].least)]];
        norm = prime_reduce(s->f, norm + (int64_t)prime_multiply(s->f, v[j], conjugate) *
                                             classes->items[j].size);
    }
    int32_t square = prime_multiply(s->f, prime_multiply(s->f, v[0], v[0]), (int32_t)s->n->order);
    square = prime_multiply(s->f, square, prime_inverse(s->f, norm));
    int32_t degree = 1;
    while (degree * degree < square)
        degree++;
    int32_t scale = prime_multiply(s->f, degree, prime_inverse(s->f, v[0]));
    for (size_t j = 0; j < classes->count; j++)
        v[j] = prime_multiply(s->f, v[j], scale);
}

bool characters_find(character_table *t, const numbering *n, const class_list *classes,
                     int32_t floor, computation *c)
{
    size_t k = classes->count;
    int32_t p = choose_prime(n, classes, floor);
    *t = (character_table){0};
    if (!p) {
        c->status = error_set(c->error, STALLINGS_LIMIT, "no prime below 2^31 splits the group");
        return false;
    }
    splitting s = {prime_field_of(p), n, classes, .count = 1};
    bool ok = prime_matrix_init(&s.m, k, k, c) && prime_matrix_init(&s.power, k, k, c) &&
              prime_matrix_init(&s.spare, k, k, c) && prime_matrix_init(&s.parts, k, k, c);
    if (ok)
        s.parts.entries[0] = 1;
    for (int round = 0; ok && s.count < k; round++) {
        ok = computation_goes_on(c, (double)(k * k * k)) &&
             (round % MOST_ROUNDS || draw_matrix(&s, c));
        if (ok && draw_involution(&s))
            split_parts(&s);
    }
    for (size_t i = 0; ok && i < k; i++)
        normalize(&s, prime_matrix_row(&s.parts, i));
    *t = (character_table){s.f, s.parts};
    prime_matrix_clear(&s.m);
    prime_matrix_clear(&s.power);
    prime_matrix_clear(&s.spare);
    return ok;
}

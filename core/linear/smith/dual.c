/* The torsion, read from characters.
 *
 * Let S be a largest nonsingular square in the matrix, and F the finite group that it presents. A
 * rational solution x of S x = y, for integers y, is a character of F: it takes a generator to its
 * coordinate, modulo 1. A few characters at random embed F in a power of Z/d, where d is their
 * denominator (Eberly, Giesbrecht and Villard, 2000). That they do is proved when the image has as
 * many elements as the determinant of S. The torsion of the whole matrix is then the part of F on
 * which the characters of the other columns vanish, modulo the other rows. */
#include "core/linear/smith/big.h"
#include "core/linear/smith/large.h"
#include "core/linear/sparse/determinant.h"
#include "core/linear/sparse/lifting.h"
#include "core/linear/sparse/volume.h"

enum {
    FIRST_CHARACTERS = 22,
    IDLE_CHARACTERS = 4,
    IDLE_GENERATORS = 24,
    CHARACTERS_FOR_EACH_PRIME = 12
};

typedef struct {
    triangle *t;
    bool is_flipped;
    lifting lifting;
    size_t kernel, count; /* of the characters of the other columns, and of the random ones */
    lattice_basis image;  /* of F */
    /* Small primes that divide many invariant factors would need as many characters. Their part of
     * F and of the torsion is found apart, and the modulus is the denominator without them. */
    abelian_group apart_in_square, apart;
    mpz_t modulus;
    uint64_t tried; /* a bit for each prime that has had its turn */
    computation *c;
} torsion_search;

/* Takes in the values at a place of the last characters, as many as the lattice has columns. */
static bool add_values(lattice_basis *l, bool *has_grown, const torsion_search *s, size_t place)
{
    size_t skipped = s->kernel + s->count - l->basis.columns;
    double steps = (double)s->lifting.steps;
    for (size_t k = 0; k < l->basis.columns; k++)
        lifting_value(hermite_entry(l, k), &s->lifting, place, skipped + k);
    return computation_goes_on(s->c, (double)l->basis.columns * steps * (10 + steps / 8)) &&
           hermite_add(l, has_grown, s->c);
}

/* Unless it is thorough, it stops when several generators in a row have brought nothing. */
static bool find_image(torsion_search *s, bool is_thorough)
{
    size_t columns = s->kernel + s->count;
    size_t side = s->t->rank - s->t->side;
    computation_begin(s->c, "torsion", 0);
    mpz_t common;
    mpz_init(common);
    mpz_set(s->modulus, s->lifting.denominator);
    while (s->apart_in_square.count &&
           (mpz_gcd(common, s->modulus, s->apart_in_square.factors[0]), mpz_cmp_ui(common, 1)))
        mpz_divexact(s->modulus, s->modulus, common);
    mpz_clear(common);
    big_clear(&s->image.basis);
    bool ok = computation_has_room(s->c, 12 * (double)(columns * columns) *
                                             (double)(4 + mpz_size(s->modulus))) &&
              hermite_init(&s->image, columns, s->modulus, s->c);
    for (size_t i = 0, idle = 0; ok && i < side && (is_thorough || idle < IDLE_GENERATORS); i++) {
        bool has_grown = false;
        /* A prime's multiples come to every generator, and spread over those that are alike. */
        ok = add_values(&s->image, &has_grown, s,
                        s->t->side + (size_t)(i * UINT64_C(2654435761) % side));
        idle = has_grown ? 0 : idle + 1;
    }
    return ok;
}

static bool last_characters_are_idle(const torsion_search *s)
{
    const big_matrix *basis = &s->image.basis;
    for (size_t j = basis->columns - IDLE_CHARACTERS; j < basis->columns; j++)
        if (mpz_cmp(big_at(basis, j, j), s->modulus) != 0)
            return false;
    return true;
}

static bool image_is_whole(bool *is_whole, torsion_search *s)
{
    mpz_t order, factor;
    mpz_init_set_ui(order, 1);
    mpz_init(factor);
    for (size_t j = 0; j < s->image.basis.columns; j++) {
        mpz_divexact(factor, s->modulus, big_at(&s->image.basis, j, j));
        mpz_mul(order, order, factor);
    }
    for (size_t i = 0; i < s->apart_in_square.count; i++)
        mpz_mul(order, order, s->apart_in_square.factors[i]);
    if (s->is_flipped)
        triangle_flip(s->t);
    bool ok = determinant_is(is_whole, s->t, order, s->c);
    if (s->is_flipped)
        triangle_flip(s->t);
    mpz_clears(order, factor, NULL);
    return ok;
}

static bool set_prime_apart(torsion_search *s, int32_t prime)
{
    abelian_group in_square = {0};
    abelian_group in_whole = {0};
    bool is_square = s->t->rank == s->t->a->count && !s->kernel;
    int32_t power = prime;
    while (power < PRIME_FAST_LIMIT / prime ||
           (power < INT32_MAX / prime && mpz_divisible_ui_p(s->modulus, (unsigned long)power)))
        power *= prime;
    bool is_found = !mpz_divisible_ui_p(s->modulus, (unsigned long)power);
    bool ok = !is_found || primary_reduce(&in_square, &is_found, s->t, true, prime, power, s->c);
    ok = ok && (!is_found || is_square ||
                primary_reduce(&in_whole, &is_found, s->t, false, prime, power, s->c));
    if (ok && is_found)
        ok = computation_check(
            s->c, abelian_add_group(&s->apart_in_square, &in_square) &&
                      abelian_add_group(&s->apart, is_square ? &in_square : &in_whole));
    abelian_clear(&in_square);
    abelian_clear(&in_whole);
    return ok;
}

/* Tries the primes at which the last character still found something, if they are small enough for
 * that to pay. *is_tried says whether there was one. */
static bool set_primes_apart(bool *is_tried, torsion_search *s)
{
    size_t last = s->image.basis.columns - 1;
    mpz_t order;
    mpz_init(order);
    mpz_divexact(order, s->modulus, big_at(&s->image.basis, last, last));
    uint64_t before = s->tried;
    bool ok = true;
    for (unsigned q = 2; ok && q < 64 && q * CHARACTERS_FOR_EACH_PRIME <= s->count; q++) {
        if (!(s->tried >> q & 1) && mpz_divisible_ui_p(order, q)) {
            s->tried |= UINT64_C(1) << q;
            ok = set_prime_apart(s, (int32_t)q);
        }
        while (mpz_divisible_ui_p(order, q))
            mpz_divexact_ui(order, order, q);
    }
    mpz_clear(order);
    *is_tried = s->tried != before;
    return ok;
}

/* Takes more characters until they are proved to be enough, or the prime to be unlucky. */
static bool embed(torsion_search *s)
{
    s->kernel = s->t->a->columns - s->t->rank;
    s->count = prime_padded(s->kernel + FIRST_CHARACTERS) - s->kernel;
    for (bool is_thorough = false, is_lifted = false, is_whole = false; !is_whole;) {
        if (!is_lifted && (!lifting_solve(&s->lifting, s->count, s->c) || s->lifting.is_unlucky))
            return !s->c->status;
        if (!find_image(s, is_thorough))
            return false;
        bool is_promising = last_characters_are_idle(s);
        is_lifted = false;
        if (is_promising ? !image_is_whole(&is_whole, s) : !set_primes_apart(&is_lifted, s))
            return false;
        is_thorough |= is_promising;
        if (!is_whole && !is_lifted)
            s->count += prime_padded(is_promising ? s->count / 4 : s->count);
    }
    return true;
}

/* Writes a vector of the image in the image's basis, in place. It is 0 for the kernel's characters.
 * Adding multiples of the modulus after its first entry is adding later relations. */
static void rewrite(mpz_t *vector, size_t first, const torsion_search *s)
{
    const big_matrix *basis = &s->image.basis;
    for (size_t j = first; j < s->count; j++) {
        if (j > first)
            mpz_tdiv_r(vector[j], vector[j], s->modulus);
        mpz_divexact(vector[j], vector[j], big_at(basis, s->kernel + j, s->kernel + j));
        for (size_t k = j + 1; mpz_sgn(vector[j]) && k < s->count; k++)
            mpz_submul(vector[k], vector[j], big_at(basis, s->kernel + j, s->kernel + k));
    }
}

static bool add_torsion(abelian_group *g, const torsion_search *s)
{
    computation_begin(s->c, "torsion", 0);
    lattice_basis killed;
    bool ok = hermite_init(&killed, s->count, s->modulus, s->c);
    for (size_t place = s->t->rank; ok && place < s->t->a->count; place++)
        ok = add_values(&killed, NULL, s, place);
    for (size_t i = 0; ok && i < s->count; i++) {
        rewrite(killed.basis.entries + i * s->count, i, s);
        ok = computation_goes_on(s->c, 20 * (double)(s->count * s->count));
    }
    big_matrix square = {killed.basis.entries, s->count, s->count};
    ok = ok && big_reduce(g, &square, s->modulus, s->c) &&
         computation_check(s->c, abelian_add_group(g, &s->apart));
    big_clear(&killed.basis);
    return ok;
}

/* Changes to a tame order if the determinant will cost less in that. */
static bool choose_order(torsion_search *s)
{
    triangle *t = s->t;
    triangle other = {0};
    bool ok = t->is_tame || triangle_find(&other, t->a, t->transposed, TRIANGLE_TAME, s->c);
    if (ok && !t->is_tame && determinant_cost(&other) < determinant_cost(t)) {
        triangle_clear(t);
        *t = other;
    } else {
        triangle_clear(&other);
    }
    /* The transposed matrix has the same torsion, and the narrower has the smaller kernel. */
    s->is_flipped = t->a->count < t->a->columns;
    if (s->is_flipped)
        triangle_flip(t);
    double side = (double)triangle_remainder(t);
    return ok && computation_has_room(s->c, side * side * (10 + (t->is_tame ? VOLUME_BYTES : 0)));
}

bool characters_reduce(abelian_group *g, triangle *t, computation *c)
{
    size_t generators = t->a->columns;
    torsion_search s = {t, .c = c};
    mpz_init(s.modulus);
    bool ok = choose_order(&s);
    bool is_done = false;
    for (int32_t p = PRIME_FAST_LIMIT; ok && !is_done;) {
        p = prime_before(p);
        ok = lifting_init(&s.lifting, t, p, c) && embed(&s);
        is_done = ok && !s.lifting.is_unlucky;
        ok = ok && (!is_done || add_torsion(g, &s));
        lifting_clear(&s.lifting);
    }
    g->betti += generators - t->rank;
    big_clear(&s.image.basis);
    abelian_clear(&s.apart_in_square);
    abelian_clear(&s.apart);
    mpz_clear(s.modulus);
    return ok;
}

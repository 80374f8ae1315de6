#include "core/linear/sparse/determinant.h"

#include "core/linear/sparse/solver.h"
#include "core/linear/sparse/volume.h"

#include <math.h>
#include <stdlib.h>

enum { PRIME_BITS = 24 };

/* Hadamard's bound on log2 of any minor in the first rows of an order. */
static double hadamard_bits(const sparse_rows *a, const uint32_t *rows, size_t count)
{
    double bits = 1;
    for (size_t i = 0; i < count; i++) {
        double squares = 0;
        for (const row_term *t = rows_first(a, rows[i]); t < rows_end(a, rows[i]); t++)
            squares += (double)t->value * t->value;
        bits += log2(fmax(squares, 1)) / 2;
    }
    return bits;
}

static double first_bound(const triangle *t, size_t side)
{
    return fmin(hadamard_bits(t->a, t->rows, side), hadamard_bits(t->transposed, t->columns, side));
}

double determinant_cost(const triangle *t)
{
    double once = solver_cost(t, triangle_remainder(t));
    double primes = first_bound(t, t->side + triangle_remainder(t)) / PRIME_BITS;
    return once * (t->is_tame ? fmin(primes, VOLUME_ELIMINATIONS) : primes);
}

/* The remainder has the square's determinant. It is found modulo a large prime, and if no sum came
 * near that, the residues are the integers themselves. */
static bool tighten(double *bits, triangle *t, double enough, computation *c)
{
    solver s = {prime_field_of(INT32_MAX), t};
    int32_t *bounds = computation_array(c, t->a->columns, sizeof *bounds);
    bool ok = bounds && solver_fill_square(&s, bounds, c);
    bool is_exact = ok;
    for (size_t i = 0; is_exact && i < t->rank; i++) {
        double sum = 0;
        for (const row_term *x = rows_first(&s.rows, i) + 1; x < rows_end(&s.rows, i); x++)
            sum += fabs((double)x->value) * bounds[x->column];
        is_exact = sum < 0.49 * INT32_MAX;
    }
    ok = ok && (!is_exact || volume_bound(bits, &s.remainder, enough, c));
    free(bounds);
    solver_clear(&s);
    return ok;
}

/* The determinant over the divisor, modulo p, times a sign that is the same for all p. */
static bool find_quotient(int32_t *quotient, triangle *t, int32_t p, const mpz_t divisor,
                          computation *c)
{
    solver s = {prime_field_of(p), t};
    bool ok =
        solver_fill_square(&s, NULL, c) && prime_echelon_init(&s.echelon, s.f, &s.remainder, c);
    int32_t inverse = prime_inverse(s.f, (int32_t)mpz_fdiv_ui(divisor, (unsigned long)p));
    *quotient =
        s.echelon.rank < s.remainder.rows ? 0 : prime_multiply(s.f, s.echelon.determinant, inverse);
    solver_clear(&s);
    return ok;
}

bool determinant_is(bool *is_equal, triangle *t, const mpz_t divisor, computation *c)
{
    long exponent = 0;
    double known = log2(mpz_get_d_2exp(&exponent, divisor));
    known += (double)exponent;
    double bits = first_bound(t, t->rank);
    int32_t sign = 0;
    *is_equal = true;
    /* A quotient that is 1 modulo the primes' product, and no larger than half of that, is 1. */
    for (int32_t p = PRIME_FAST_LIMIT, found = 0; *is_equal && known < bits + 1;) {
        do
            p = prime_before(p);
        while (mpz_divisible_ui_p(divisor, (unsigned long)p));
        int32_t quotient = 0;
        if (found++ < 2)
            computation_begin(c, "determinant",
                              solver_cost(t, t->rank - t->side) *
                                  (sign ? (bits - known) / PRIME_BITS + 1 : VOLUME_ELIMINATIONS));
        if (!find_quotient(&quotient, t, p, divisor, c))
            return false;
        *is_equal = sign ? quotient == sign : abs(quotient) == 1;
        known += log2(p);
        double enough = known + VOLUME_ELIMINATIONS * PRIME_BITS / 2.0;
        if (!sign && *is_equal && t->is_tame && bits > enough && !tighten(&bits, t, enough, c))
            return false;
        sign = quotient;
    }
    return true;
}

#include "core/search/traces/algebra.h"

#include <string.h>

enum { ICOSAHEDRAL = 60 };

static inline combination times(const scalar_field *f, combination m, scalar c)
{
    for (int i = 0; i < 4; i++)
        m.of[i] = scalar_multiply(f, m.of[i], c);
    return m;
}

static inline combination times_letter(const matrix_pair *p, combination m, letter l)
{
    return algebra_step(p, l, m, times(p->f, m, p->y), times(p->f, m, p->z));
}

static scalar trace_of(const matrix_pair *p, combination m)
{
    scalar trace = scalar_add_product(p->f, scalar_add(p->f, m.of[0], m.of[0]), p->x, m.of[1]);
    return scalar_add_product(p->f, scalar_add_product(p->f, trace, p->y, m.of[2]), p->z, m.of[3]);
}

/* By Cayley and Hamilton a power of m is u m + v. */
static combination raise_to(const matrix_pair *p, combination m, scalar det, size_t power)
{
    const scalar_field *f = p->f;
    scalar trace = trace_of(p, m);
    scalar minus_det = scalar_negate(f, det);
    scalar u = 1;
    scalar v = 0;
    for (int bit = 62 - __builtin_clzll(power); bit >= 0; bit--) {
        scalar square = scalar_multiply(f, u, u);
        u = scalar_add_product(f, scalar_multiply(f, square, trace), u, scalar_add(f, v, v));
        v = scalar_add_product(f, scalar_multiply(f, v, v), square, minus_det);
        if (power >> bit & 1) {
            scalar constant = scalar_multiply(f, u, minus_det);
            u = scalar_add_product(f, v, u, trace);
            v = constant;
        }
    }
    m = times(f, m, u);
    m.of[0] = scalar_add(f, m.of[0], v);
    return m;
}

bool algebra_satisfies(const matrix_pair *p, const letter *word, size_t length, size_t power,
                       bool must_be_one)
{
    combination m = {{1}};
    scalar det = 1;
    for (size_t i = 0; i < length; i++) {
        m = times_letter(p, m, word[i]);
        det = scalar_multiply(p->f, det, word[i] < 2 ? p->det_a : p->det_b);
    }
    m = power > 1 ? raise_to(p, m, det, power) : m;
    return !m.of[1] && !m.of[2] && !m.of[3] && (!must_be_one || m.of[0] == 1);
}

/* Whether the group modulo scalars has at most the order of A5. */
static bool is_small(const matrix_pair *p)
{
    combination met[ICOSAHEDRAL + 1] = {{{1}}};
    for (int k = 0, count = 1; k < 2 * count; k++) {
        combination m = times_letter(p, met[k / 2], (letter)(k % 2 * 2));
        scalar first = m.of[0] ? m.of[0] : m.of[1] ? m.of[1] : m.of[2] ? m.of[2] : m.of[3];
        met[count] = times(p->f, m, scalar_invert(p->f, first));
        int place = 0;
        while (memcmp(&met[place], &met[count], sizeof m) != 0)
            place++;
        count += place == count;
        if (count > ICOSAHEDRAL)
            return false;
    }
    return true;
}

static bool has_small_order(const matrix_pair *p, const letter *word, size_t length)
{
    return algebra_satisfies(p, word, length, 12, false) ||
           algebra_satisfies(p, word, length, 5, false);
}

/* Whether they all lie in a smaller field. */
static bool lie_in_subfield(const scalar_field *f, const scalar *values, int count)
{
    int q = f->galois.q;
    for (int size = f->galois.p; size * size <= q; size *= f->galois.p) {
        bool within = (q - 1) % (size - 1) == 0;
        for (int i = 0; within && i < count; i++)
            within = !values[i] || f->logarithm[values[i]] * (size - 1) % (q - 1) == 0;
        if (within)
            return true;
    }
    return false;
}

/* By Dickson's list, any other subgroup has an eigenvector, or is dihedral, A4, S4 or A5, or lies
 * over a subfield. See Macbeath, "Generators of the linear fractional groups" (1969). */
bool algebra_generates(const matrix_pair *p)
{
    const scalar_field *f = p->f;
    scalar det = scalar_multiply(f, p->det_a, p->det_b);
    scalar ratios[4] = {scalar_multiply(f, scalar_multiply(f, p->x, p->x), p->det_b),
                        scalar_multiply(f, scalar_multiply(f, p->y, p->y), p->det_a),
                        scalar_multiply(f, p->z, p->z),
                        scalar_multiply(f, scalar_multiply(f, p->x, p->y), p->z)};
    for (int i = 0; i < 4; i++)
        ratios[i] = scalar_multiply(f, ratios[i], scalar_invert(f, det));
    bool has_eigenvector = scalar_add(f, scalar_add(f, ratios[0], ratios[1]), ratios[2]) ==
                           scalar_add(f, ratios[3], f->of[4 % f->galois.p]);
    if (has_eigenvector || !p->x + !p->y + !p->z >= 2 || lie_in_subfield(f, ratios, 4))
        return false;
    static const letter ab[] = {0, 2};
    return !has_small_order(p, ab, 2) || !has_small_order(p, ab, 1) ||
           !has_small_order(p, ab + 1, 1) || !is_small(p);
}

/* a is a companion matrix. The traces then leave two entries of b free, and its determinant is a
 * conic in those. */
void algebra_realize(scalar a[4], scalar b[4], const matrix_pair *p)
{
    const scalar_field *f = p->f;
    memcpy(a, (scalar[]){p->x, scalar_negate(f, p->det_a), 1, 0}, 4 * sizeof *a);
    for (int i = 0; i < f->galois.q; i++) {
        b[0] = f->of[i];
        b[3] = scalar_add_product(f, p->y, f->minus_one, b[0]);
        scalar rest = scalar_add_product(f, p->z, scalar_negate(f, p->x), b[0]);
        for (int j = 0; j < f->galois.q; j++) {
            b[2] = f->of[j];
            b[1] = scalar_add_product(f, rest, p->det_a, b[2]);
            if (scalar_add_product(f, p->det_b, b[1], b[2]) == scalar_multiply(f, b[0], b[3]))
                return;
        }
    }
}

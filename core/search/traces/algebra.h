/* The algebra of two 2 by 2 matrices a and b, known by their determinants and by the traces x, y
 * and z of a, b and ab. If they have no common eigenvector, 1, a, b and ab are a basis. Products
 * follow from a^2 = xa - det a, the same for b, and ab + ba = ya + xb + z - xy. */
#ifndef CORE_SEARCH_TRACES_ALGEBRA_H
#define CORE_SEARCH_TRACES_ALGEBRA_H

#include "core/search/traces/scalars.h"
#include "core/word/letter.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const scalar_field *f;
    scalar det_a, det_b;
    scalar x, y, z;
} matrix_pair;

/* The coefficients of 1, a, b and ab. */
typedef struct {
    scalar of[4];
} combination;

/* m times a letter, given m's multiples by y and by z; so y and z may be unknowns. An inverse is
 * taken times its determinant: x - a, or y - b. */
static inline combination algebra_step(const matrix_pair *p, letter l, combination m,
                                       combination ym, combination zm)
{
    const scalar_field *f = p->f;
    combination r;
    if (l >= 2) {
        scalar minus_det = scalar_negate(f, p->det_b);
        for (int i = 0; i < 2; i++) {
            r.of[i] = scalar_multiply(f, minus_det, m.of[i + 2]);
            r.of[i + 2] = scalar_add(f, m.of[i], ym.of[i + 2]);
        }
    } else {
        scalar less = scalar_multiply(f, p->det_a, scalar_add(f, m.of[1], ym.of[3]));
        less = scalar_add_product(f, less, p->x, ym.of[2]);
        r.of[0] = scalar_add_product(f, zm.of[2], f->minus_one, less);
        r.of[1] = scalar_add(f, scalar_add_product(f, m.of[0], p->x, m.of[1]),
                             scalar_add(f, ym.of[2], zm.of[3]));
        r.of[2] = scalar_add_product(f, scalar_multiply(f, p->x, m.of[2]), p->det_a, m.of[3]);
        r.of[3] = scalar_negate(f, m.of[2]);
    }
    for (int i = 0; l & 1 && i < 4; i++)
        r.of[i] = scalar_add_product(f, l == 1 ? scalar_multiply(f, p->x, m.of[i]) : ym.of[i],
                                     f->minus_one, r.of[i]);
    return r;
}

/* Whether word^power is a scalar matrix; with `must_be_one`, which is for determinants of 1, the
 * identity. The answer means something only if 1, a, b and ab are a basis, or if the word has one
 * generator and that is no scalar. O(length + log power). */
bool algebra_satisfies(const matrix_pair *p, const letter *word, size_t length, size_t power,
                       bool must_be_one);

/* Whether, modulo scalars, they generate PSL(2,q) or PGL(2,q). q is at least 7. */
bool algebra_generates(const matrix_pair *p);

/* Sets the entries of such a and b, row by row. They are a basis. About O(q). */
void algebra_realize(scalar a[4], scalar b[4], const matrix_pair *p);

#endif

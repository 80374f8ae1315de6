/* A sparse matrix modulo a prime: substitution down its triangle, and dense elimination of the
 * remainder. Rows and columns are numbered by their places in the triangle's order. */
#ifndef CORE_LINEAR_SPARSE_SOLVER_H
#define CORE_LINEAR_SPARSE_SOLVER_H

#include "core/linear/prime/loops.h"
#include "core/linear/sparse/triangle.h"

/* {field, triangle} is ready for use. No entry of the triangle's diagonal may be 0 in the field. */
typedef struct {
    prime_field f;
    triangle *t;
    sparse_rows rows; /* negated, and in the triangle divided by the diagonal, as `combine` wants */
    prime_matrix remainder;
    prime_echelon echelon;
} solver;

/* The greatest fast prime below p that divides no entry of the diagonal. */
int32_t solver_prime_before(const triangle *t, int32_t p);

/* About how many nanoseconds it takes to fill and eliminate a remainder of that side. */
double solver_cost(const triangle *t, size_t side);

/* Sets t->rank, and reorders what is past the triangle so that the first `rank` rows and columns
 * are a nonsingular square. */
bool solver_find_rank(solver *s, computation *c);

/* Works on the matrix's first `rows` and `columns`. It eliminates most of what it can, which sets
 * t->rank, and makes `rest` what is left. That is to be cleared even if this fails. */
bool solver_eliminate(prime_matrix *rest, solver *s, size_t rows, size_t columns, computation *c);

/* After solver_find_rank, gets ready for solver_solve. It may reorder the square. */
bool solver_factor(solver *s, computation *c);

/* Given the rows of x past the rank, sets the others so that A x + r is 0 in the square's rows. For
 * the other rows, `excess` is set to -(A x + r). */
bool solver_solve(const solver *s, const prime_matrix *x, const prime_matrix *excess,
                  const prime_matrix *r, computation *c);

/* Sets s->remainder to minus that of the square. Unless it is NULL, `bounds` comes to bound each
 * column's values on the way there. */
bool solver_fill_square(solver *s, int32_t *bounds, computation *c);

/* The integer matrix in the triangle's order, as `combine` wants it for a carry. */
bool solver_integer_rows(sparse_rows *out, const triangle *t, computation *c);

void solver_clear(solver *s);

#endif

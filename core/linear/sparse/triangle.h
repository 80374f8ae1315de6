/* An order of a sparse matrix's rows and columns that makes its top left corner a large lower
 * triangle. Eliminating that fills nothing in: it gives each of its columns in terms of the other
 * columns, and leaves on those a dense matrix, the remainder. */
#ifndef CORE_LINEAR_SPARSE_TRIANGLE_H
#define CORE_LINEAR_SPARSE_TRIANGLE_H

#include "core/linear/rows.h"

typedef enum {
    TRIANGLE_ANY,   /* whatever is not 0 may be on the diagonal */
    TRIANGLE_UNITS, /* only 1 and -1 */
    TRIANGLE_TAME   /* and only while the remainder's entries look like staying small */
} triangle_kind;

typedef struct {
    const sparse_rows *a, *transposed;
    uint32_t *rows, *columns; /* all of them, in order */
    size_t side;              /* of the triangle */
    size_t rank;              /* once a solver has put a largest nonsingular square first */
    bool is_tame;             /* whether it is fit to be of that kind */
} triangle;

/* Borrows both matrices. To be cleared even if this fails. About O(terms log terms). */
bool triangle_find(triangle *t, const sparse_rows *a, const sparse_rows *transposed,
                   triangle_kind kind, computation *c);

bool triangle_copy(triangle *out, const triangle *t, computation *c);

/* The shorter side of the remainder. */
static inline size_t triangle_remainder(const triangle *t)
{
    return (t->a->count < t->a->columns ? t->a->count : t->a->columns) - t->side;
}

/* Makes it the same order of the transposed matrix. */
void triangle_flip(triangle *t);

void triangle_clear(triangle *t);

#endif

/* A relator as three polynomials in y and z, for one x: the coefficients of a, b and ab in it. They
 * are all 0 just where it is a scalar. */
#ifndef CORE_SEARCH_TRACES_EQUATIONS_H
#define CORE_SEARCH_TRACES_EQUATIONS_H

#include "core/base/buffer.h"
#include "core/search/traces/algebra.h"

enum { TRACE_EQUATIONS = 3, TRACE_MAX_DEGREE = 511 };

typedef struct {
    const letter *root; /* the relator is root^power */
    size_t length, power;
    size_t a_letters, y_degree, z_degree; /* the degrees are bounds */
    bool is_expanded;                     /* for the x at hand */
    buffer terms[TRACE_EQUATIONS];
} trace_relator;

/* The coefficients from the constant up. That of 0 has degree -1. */
typedef struct {
    int degree;
    scalar of[TRACE_MAX_DEGREE + 1];
} z_polynomial;

/* The word is cyclically reduced, not empty, and borrowed. */
trace_relator trace_relator_of(const letter *word, size_t length);

/* Finds the polynomials for p's determinants and x. y_degree is at most TRACE_MAX_DEGREE. False
 * when memory runs out. O(letters * y_degree * z_degree). */
bool trace_relator_expand(trace_relator *r, const matrix_pair *p, buffer *scratch);

/* Replaces `common` by its greatest common divisor with the polynomials at one y, given the
 * logarithms of that y's powers. It stops at a constant. */
void trace_relator_narrow(z_polynomial *common, const trace_relator *r, const scalar_field *f,
                          const uint16_t *y_powers);

void trace_relator_clear(trace_relator *r);

#endif

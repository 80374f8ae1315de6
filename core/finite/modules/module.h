/* Small irreducible modules over F_p, as one matrix for each generator of a group. Vectors are
 * columns: the matrix of gh is that of g times that of h. */
#ifndef CORE_FINITE_MODULES_MODULE_H
#define CORE_FINITE_MODULES_MODULE_H

#include "core/linear/echelon.h"

typedef struct {
    field f;
    int dimension, generators;
    residue *matrices;
} module;

/* {0} is an empty one. */
typedef struct {
    module *items;
    int count, capacity;
} module_list;

static inline residue *module_matrix(const module *m, int generator)
{
    return m->matrices + generator * m->dimension * m->dimension;
}

/* The number of vectors. */
int module_order(const module *m);

/* With zero matrices. */
module module_new(arena *a, field f, int dimension, int generators);

/* Changes the basis to the standard one, in which isomorphic modules are equal. From each vector,
 * Parker's spinning gives a basis and, line by line, the matrices; the least of those is taken.
 * O(p^(d - 1) d^3 generators). */
void module_standardize(module *m, workspace *w);

/* A basis over F_p of the field of the matrices that commute with the module's. */
vectors module_endomorphisms(arena *a, const module *m);

/* Appends m, whose matrices must last as long as the list. */
void module_list_add(arena *a, module_list *list, module m);

/* Sorts by prime, dimension and matrices, and drops repeats. */
void module_list_sort(module_list *list);

#endif

/* Modules over F_p, as one matrix for each generator of a group. Vectors are columns: the matrix of
 * gh is that of g times that of h. */
#ifndef CORE_FINITE_MODULES_MODULE_H
#define CORE_FINITE_MODULES_MODULE_H

#include "core/linear/echelon.h"

/* A module is *small* if it has fewer than 2^19 vectors. */
enum { MAX_SMALL_DIMENSION = 18, MAX_SMALL_MATRIX = MAX_SMALL_DIMENSION * MAX_SMALL_DIMENSION };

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

/* product = product times a matrix, for a small module. */
static inline void module_multiply(const module *m, residue *product, const residue *matrix)
{
    residue before[MAX_SMALL_MATRIX];
    int d = m->dimension;
    vector_copy(before, product, d * d);
    matrix_product(m->f, product, before, matrix, d, d, d);
}

/* The number of vectors of a small module. */
int module_order(const module *m);

bool module_is_trivial(const module *m);

/* With zero matrices. */
module module_new(arena *a, field f, int dimension, int generators);

/* Gives a small irreducible module the standard basis, in which isomorphic ones are equal. From
 * each vector, Parker's spinning gives a basis and, line by line, the matrices; the least of those
 * is taken. O(p^(d - 1) d^3 generators). */
void module_standardize(module *m, workspace *w);

/* A basis over F_p of the matrices that commute with the module's. O(d^6). */
vectors module_endomorphisms(arena *a, const module *m);

/* Appends m, whose matrices must last as long as the list. */
void module_list_add(arena *a, module_list *list, module m);

/* Sorts by prime, dimension and matrices, and drops repeats. */
void module_list_sort(module_list *list);

#endif

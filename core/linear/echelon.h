/* A subspace of F_p^n in echelon form, which grows one vector at a time. */
#ifndef CORE_LINEAR_ECHELON_H
#define CORE_LINEAR_ECHELON_H

#include "core/base/arena.h"
#include "core/linear/field.h"

typedef struct {
    field f;
    arena *arena;
    int columns, width, dimension;
    residue **pivot; /* for each column, the vector whose first entry is a 1 there, or NULL */
} echelon;

/* A list of vectors, end to end. */
typedef struct {
    int count, width;
    residue *entries;
} vectors;

vectors vectors_new(arena *a, int count, int columns);

static inline residue *vectors_at(vectors list, int i)
{
    return list.entries + (size_t)i * (size_t)list.width;
}

/* out += the sum of coefficients[i] times vector i. */
void vectors_combine(field f, residue *out, const residue *coefficients, vectors list);

echelon echelon_new(arena *a, field f, int columns);

/* Clears v's pivot columns. Returns its first column that is then not 0, or `columns`. */
int echelon_reduce(const echelon *e, residue *v);

/* Reduces v, and adds it to the subspace. Returns whether that grew. O(dimension width). */
bool echelon_add(echelon *e, residue *v);

/* Clears each vector's other pivot columns. */
void echelon_finish(echelon *e);

/* The solutions of the vectors taken as equations. The basis depends on the solutions alone: each
 * of its vectors ends in a 1, later than the last one's, in a column where the others have 0. */
vectors echelon_kernel(arena *a, echelon *e);

#endif

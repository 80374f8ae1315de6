/* The abelian group that a large, sparse integer matrix presents. */
#ifndef CORE_LINEAR_SMITH_SPARSE_H
#define CORE_LINEAR_SMITH_SPARSE_H

#include "core/linear/smith/dense.h"

/* {0} is ready for sparse_start. The memory is kept from one matrix to the next. */
typedef struct {
    buffer relations, columns; /* where the lists of each are */
    buffer terms, holders;     /* those lists */
    buffer heap, work;
    size_t live_relations, live_columns, live_terms; /* of those that are not zero */
    size_t generators;                               /* not yet split off */
} sparse_matrix;

/* Empties the matrix. Each function returns false when memory runs out. */
bool sparse_start(sparse_matrix *m, size_t columns);

/* Adds to a sparse_matrix the relation word^power, where the letters 2j and 2j + 1 are column j's
 * generator and its inverse. O(length log length). */
bool sparse_add(void *matrix, const int32_t *word, size_t length, size_t power);

/* Adds the group to g, using the matrix up. */
bool sparse_reduce(abelian_group *g, sparse_matrix *m);

void sparse_clear(sparse_matrix *m);

#endif

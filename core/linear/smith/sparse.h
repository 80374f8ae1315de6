/* The abelian group that a large, sparse integer matrix presents. */
#ifndef CORE_LINEAR_SMITH_SPARSE_H
#define CORE_LINEAR_SMITH_SPARSE_H

#include "core/linear/rows.h"
#include "core/linear/smith/dense.h"

/* {0} is ready for sparse_start. The memory is kept from one matrix to the next. */
typedef struct {
    buffer relations, columns; /* where the lists of each are */
    buffer terms, holders;     /* those lists */
    buffer heap, work;
    size_t live_relations, live_columns, live_terms; /* of those that are not zero */
    size_t generators;                               /* not yet split off */
} sparse_matrix;

/* Empties the matrix. This and the next return false when memory runs out. */
bool sparse_start(sparse_matrix *m, size_t columns);

/* Adds to a sparse_matrix the relation word^power, where the letters 2j and 2j + 1 are column j's
 * generator and its inverse. O(length log length). */
bool sparse_add(void *matrix, const int32_t *word, size_t length, size_t power);

/* Adds the group to g, using the matrix up. This is the plain way, which suits a small matrix. */
bool sparse_reduce(abelian_group *g, sparse_matrix *m, computation *c);

/* Takes the first steps of that, for as long as the entries stay small and are at most
 * `most_terms`. The group is then the sum of what g has gained and what the matrix presents. */
bool sparse_thin(abelian_group *g, sparse_matrix *m, size_t most_terms, computation *c);

/* Copies the relations that are not zero, and unless it `keeps_columns` only such columns. If they
 * pass ROWS_NORM_LIMIT, it leaves `out` cleared. */
bool sparse_copy(sparse_rows *out, const sparse_matrix *m, bool keeps_columns, computation *c);

void sparse_clear(sparse_matrix *m);

#endif

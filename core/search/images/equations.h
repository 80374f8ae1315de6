/* The relators as equations in the other generators, once a and b are fixed. Each shrinks to
 *
 *     x_1 F_1 x_2 F_2 ... x_k F_k = 1,
 *
 * where the x are those generators or their inverses, and the F are known permutations. An equation
 * is traced from all points at once, forwards and backwards; where the two traces are one x apart,
 * that edge is forced. */
#ifndef CORE_SEARCH_IMAGES_EQUATIONS_H
#define CORE_SEARCH_IMAGES_EQUATIONS_H

#include "core/search/images/permutation.h"
#include "core/word/words.h"

/* An unknown letter, and the word in a and b that follows it. */
typedef struct {
    permutation after, undo; /* that word, and its inverse */
    const letter *word;
    int length;
    int x; /* a column: the letter, less those of a and b */
} equation_term;

typedef struct {
    equation_term *terms;
    int count;
} equation;

typedef struct {
    size_t first; /* the relators before this one are in a and b alone, and are no equations */
    int count, columns;
    equation *list;
    uint64_t work;

    equation_term *terms;
    letter *rotated;
    permutation *ahead; /* a trace */
    permutation start;  /* the identity */
    int evaluated;      /* the equations whose F are those of the pair at hand */
    const permutation *pair;
} equations;

/* The relators are in the order of a generator_change. Clear it even if this fails. */
bool equations_init(equations *e, const stallings_words *relators);
void equations_clear(equations *e);

/* Takes up the permutations of a, A, b and B, which must stay where they are. False if a quick test
 * shows that there is no solution. */
bool equations_set_pair(equations *e, const permutation pair[4], int degree);

/* Adds all that the equations force to the partial permutations in `columns`. False on a
 * contradiction. The outcome does not depend on the order of the steps. */
bool equations_deduce(equations *e, permutation *columns);

/* An entry to choose next, as 16 * column + point, or 0 if all are known: the one that blocks the
 * longest trace of the first equation that is not solved. */
int equations_next_entry(equations *e, const permutation *columns);

static inline void columns_link(permutation *columns, int x, int v, int u)
{
    columns[x] |= in_lane(v, u);
    columns[x ^ 1] |= in_lane(u, v);
}

#endif

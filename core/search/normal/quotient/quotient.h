/* A finite quotient G/M of the group, held as the coset table of M. Its elements are the vertices,
 * numbered canonically, which is the shortlex order of their least words. 0 is the identity. */
#ifndef CORE_SEARCH_NORMAL_QUOTIENT_QUOTIENT_H
#define CORE_SEARCH_NORMAL_QUOTIENT_QUOTIENT_H

#include "core/base/arena.h"
#include "core/word/letter.h"

enum {
    MAX_STEPS = 18, /* steps in a tower of subgroups of a group of order below 2^19 */
    NO_ELEMENT = -1
};

/* A minimal normal subgroup. */
typedef struct {
    int order;
    int prime;     /* or 0, if it is not abelian */
    uint32_t type; /* a hash of how G acts on it if it is abelian, or else 0 */
    int least;     /* of its elements other than the identity */
} minimal_normal;

typedef struct {
    int order, letters;
    int32_t *to; /* to[v * letters + x] */

    /* The least word of v is that of parent[v], then arrival[v]. */
    int32_t *parent, *depth;
    letter *arrival;

    /* The rest is set by quotient_prepare. A generator is essential if the earlier ones do not
     * generate it. left[i][v] is the i-th of them times v. */
    int essentials;
    int essential[MAX_STEPS];
    int32_t *left[MAX_STEPS];

    /* Each v but 0 is essential generator head[v] times tail[v], which is earlier in `by_length`.
     */
    uint8_t *head;
    int32_t *tail, *by_length;

    /* Set by parent_confirm. For the chief series that the search came down, layer[v] is the
     * number of steps after which v is still trivial. The minimal normal subgroups are sorted by
     * minimal_normal_compare, and the first is the last step. */
    uint8_t *layer;
    minimal_normal *minimal;
    int minimal_count;
} quotient;

static inline int quotient_step(const quotient *q, int v, int x)
{
    return q->to[v * q->letters + x];
}

/* The quotient must be prepared. O(essentials). */
static inline bool quotient_is_central(const quotient *q, int v)
{
    for (int i = 0; i < q->essentials; i++)
        if (q->left[i][v] != quotient_step(q, v, 2 * q->essential[i]))
            return false;
    return true;
}

/* Room for the table and the least words. */
quotient quotient_new(arena *a, int order, int letters);

/* G/G, with everything set. */
quotient quotient_trivial(arena *a, int letters);

/* O(order essentials^2). */
void quotient_prepare(arena *a, quotient *q);

/* Sets times[v] to g v for every v. O(order). */
void quotient_left_multiply(int32_t *times, const quotient *q, int g);

/* The least word of v, of depth[v] letters. */
letter *quotient_word(arena *a, const quotient *q, int v);

/* Greater orders come first, and then lesser types. */
static inline int minimal_normal_rank(const minimal_normal *m, const minimal_normal *n)
{
    return m->order != n->order ? n->order - m->order : (m->type > n->type) - (m->type < n->type);
}

/* By rank, and then lesser elements come first. For qsort. */
int minimal_normal_compare(const void *a, const void *b);

#endif

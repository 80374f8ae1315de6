/* The elements of a permutation group as the numbers from 0, which is the identity.
 *
 * Level k is the stabilizer of the earlier base points, and its own base point is the least that it
 * moves. Its transversal holds the lexicographically least element that takes the base point to
 * each point of its orbit, by increasing point. An element is a product of one from each level, the
 * last level acting first, and its number has their places as digits, level 0's the highest. So the
 * numbers depend on the group alone, not on its generators. They are part of the positions. */
#ifndef CORE_FINITE_NUMBERING_H
#define CORE_FINITE_NUMBERING_H

#include "core/finite/order/forest.h"

typedef uint32_t element;

/* Enough for any order that an element can hold. */
enum { NUMBERING_MAX_LEVELS = 32, NUMBERING_BATCH = 8 };

typedef struct {
    uint32_t size;       /* of the orbit */
    uint32_t weight;     /* of this level's digit: the order of the next level */
    point *place;        /* of each point in the orbit, or -1 */
    point *there, *back; /* the transversal and its inverses: `size` permutations each */
} numbering_level;

typedef struct {
    size_t degree;
    uint32_t order;
    int length;
    point base[NUMBERING_MAX_LEVELS];
    numbering_level levels[NUMBERING_MAX_LEVELS];
} numbering;

/* g has that order, and need not be transitive. Time and memory are O(degree * the orbits' sizes).
 * False when memory runs out; it is still to be cleared. */
bool numbering_build(numbering *n, const permutation_group *g, uint32_t order);

void numbering_clear(numbering *n);

/* Replaces `count` points by their images under e. O(length * count). */
void numbering_move(const numbering *n, element e, point *points, size_t count);

/* Writes e's `degree` images. O(length * degree). */
void numbering_permutation(const numbering *n, point *images, element e);

/* As numbering_of_base, for a caller that knows the length as a constant. */
static inline __attribute__((always_inline)) element numbering_of_base_at(const numbering *n,
                                                                          int length, point *images)
{
    element e = 0;
#pragma GCC unroll 6
    for (int k = 0; k < length; k++) {
        const numbering_level *level = &n->levels[k];
        size_t place = (size_t)level->place[images[k]];
        e += (element)place * level->weight;
#pragma GCC unroll 6
        for (int i = k + 1; i < length; i++)
            images[i] = level->back[place * n->degree + (size_t)images[i]];
    }
    return e;
}

/* The element that takes the base points to `images`, which are used up. There must be one.
 * O(length^2). */
static inline element numbering_of_base(const numbering *n, point *images)
{
    return n->length == 3 ? numbering_of_base_at(n, 3, images)
                          : numbering_of_base_at(n, n->length, images);
}

/* The number of a permutation that lies in the group. O(length^2). */
element numbering_find(const numbering *n, const point *images);

/* Whether a permutation of that degree does. O(length * degree). */
bool numbering_has(const numbering *n, const point *images);

/* a, then b. O(length^2). */
element numbering_product(const numbering *n, element a, element b);

/* O(length^2). */
element numbering_inverse(const numbering *n, element e);

/* O(length^2 log exponent). */
element numbering_power(const numbering *n, element e, uint32_t exponent);

/* O(length^2 log^2 order), and the group's largest prime. */
uint32_t numbering_order_of(const numbering *n, element e);

/* g^-1 e g, for a permutation g that normalizes the group. O(length^2). */
element numbering_conjugate(const numbering *n, element e, factor g);

/* The same for up to NUMBERING_BATCH permutations at once, which is faster. */
void numbering_conjugates(element *images, const numbering *n, element e, const factor *g,
                          size_t count);

/* The order of the subgroup that some elements generate, or 0 when memory runs out. Some
 * microseconds at a small degree. */
uint32_t numbering_subgroup_order(const numbering *n, const element *generators, size_t count,
                                  buffer *scratch);

/* Finds a few elements that generate the group, the same each time: as a rule as few as can.
 * Returns how many, from 1 to NUMBERING_MAX_LEVELS, or 0 when memory runs out. */
size_t numbering_generators(element *generators, const numbering *n);

#endif

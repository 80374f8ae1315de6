/* Products of permutations that are not multiplied out, and Schreier trees, which give such a
 * product from each point of an orbit to its root. */
#ifndef CORE_FINITE_ORDER_FOREST_H
#define CORE_FINITE_ORDER_FOREST_H

#include "core/finite/order/order.h"

/* A permutation and its inverse. */
typedef struct {
    point *image, *inverse;
} factor;

/* A list of factors is a buffer of them. As a product, the first acts first. */
static inline size_t factors_count(const buffer *list)
{
    return list->size / sizeof(factor);
}

static inline factor factors_at(const buffer *list, size_t i)
{
    return ((const factor *)list->data)[i];
}

static inline void factors_add(buffer *list, factor f)
{
    buffer_add(list, &f, sizeof f);
}

static inline factor factor_inverse(factor f)
{
    return (factor){f.inverse, f.image};
}

/* Inverts the product of the factors from `first` on. */
void factors_invert(buffer *list, size_t first);

/* Where the product takes v. */
point factors_image(const buffer *list, point v);

/* Moves some points by the product of the factors from `first` on. */
void factors_apply(point *points, size_t count, const buffer *list, size_t first);

/* Multiplies a product out and adds it to `owner`. False when memory runs out. */
bool factors_multiply(buffer *owner, const buffer *list, size_t degree);

/* Frees a list that factors_multiply filled, with its factors. */
void factors_free(buffer *owner);

enum { FOREST_ROOT = -1, FOREST_OUTSIDE = -2 };

/* {degree} is an empty one. */
typedef struct {
    size_t degree, size;
    point *points;    /* `size` of them, an orbit after another, each starting with its root */
    int32_t *edges;   /* for each point, the label that leads towards its root */
    buffer labels;    /* generators, shortcuts and their inverses */
    buffer shortcuts; /* products of generators, which keep the trees shallow */
} forest;

/* Makes it the orbits of the `seeds`, in their order. A seed in an earlier orbit is no root. The
 * generators are borrowed. False when memory runs out. */
bool forest_grow(forest *f, const buffer *generators, const point *seeds, size_t count);

/* The number of points in the orbit whose root is points[first]. */
size_t forest_orbit_size(const forest *f, size_t first);

/* Appends the path from v to its root, and returns that. */
point forest_climb(buffer *list, const forest *f, point v);

void forest_clear(forest *f);

/* The least point in v's part of a partition, kept as a tree of lesser points (union-find). */
static inline point partition_find(point *parent, point v)
{
    while (parent[v] != v)
        v = parent[v] = parent[parent[v]];
    return v;
}

/* Returns whether they were apart. */
static inline bool partition_join(point *parent, point u, point v)
{
    u = partition_find(parent, u);
    v = partition_find(parent, v);
    parent[u < v ? v : u] = u < v ? u : v;
    return u != v;
}

/* Both the identity and the partition into single points. */
static inline point *points_in_order(point *points, size_t degree)
{
    for (size_t v = 0; points && v < degree; v++)
        points[v] = (point)v;
    return points;
}

#endif

/* Products of a subgroup's generators, with shared subwords: a straight-line program. A node is a
 * generator or a pair of earlier products, and equal pairs are one node. Nothing is reduced until a
 * product is written out. Running out of memory sticks, and makes later products the identity. */
#ifndef CORE_SUBGROUP_PRODUCT_PRODUCTS_H
#define CORE_SUBGROUP_PRODUCT_PRODUCTS_H

#include "core/base/buffer.h"
#include "core/base/hash.h"

/* Twice a node, and 1 more for its inverse. Node 0 is the identity, and node g generator g. */
typedef uint32_t product;

#define PRODUCT_MAX_LENGTH (UINT64_C(1) << 60)

typedef struct {
    product factors[2];
    uint64_t length; /* before reduction, or PRODUCT_MAX_LENGTH if it is more */
} product_node;

typedef struct {
    bool failed;
    uint32_t generators;
    uint32_t count, capacity; /* of nodes */
    product_node *nodes;
    hash_table pairs;
} products;

/* Clearing is allowed even if this fails. O(generators). */
void products_init(products *p, size_t generators);
void products_clear(products *p);

static inline product product_inverse(product x)
{
    return x ? x ^ 1 : 0;
}

static inline uint64_t product_length(const products *p, product x)
{
    return p->nodes[x / 2].length;
}

/* The left factor of a pair if `side` is 0, and the right if it is 1. Of anything else, 0. */
static inline product product_factor(const products *p, product x, unsigned side)
{
    product factor = p->nodes[x / 2].factors[side ^ x % 2];
    return x % 2 ? product_inverse(factor) : factor;
}

/* Expected amortized O(1). */
product products_multiply(products *p, product x, product y);

/* A long product in the making; {0} is an empty one. It is put together as a balanced tree, so that
 * a series with few different blocks makes few nodes. */
typedef struct {
    uint32_t count, held;
    product blocks[32]; /* one for each bit of `count` that is set, the longest first */
} product_series;

/* Expected amortized O(1), and O(log count). */
void products_append(products *p, product_series *series, product x);
product products_total(products *p, const product_series *series);

/* Replaces each of `count` products by an equal one that is reduced as it stands. STALLINGS_LIMIT
 * if a factor of one reaches PRODUCT_MAX_LENGTH even so. O(log^2 length) to each node. */
stallings_status products_reduce(products *p, product *list, size_t count);

/* Appends x, reduced, as int32_t signed positions. Linear in its length before reduction. */
void products_expand(buffer *out, const products *p, product x);

#endif

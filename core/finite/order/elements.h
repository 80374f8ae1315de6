/* Elements of a permutation group: random ones, and their cycles. */
#ifndef CORE_FINITE_ORDER_ELEMENTS_H
#define CORE_FINITE_ORDER_ELEMENTS_H

#include "core/base/rng.h"
#include "core/finite/order/order.h"

/* Product replacement with an accumulator (Leedham-Green and Murray, 2002). */
typedef struct {
    size_t degree, count;
    point *slots, *product;
    point *spare; /* `degree` points for the caller */
    rng random;
} element_source;

/* The source lives in `memory`. False when that runs out. O(generators * degree). */
bool elements_start(element_source *s, const permutation_group *g, buffer *memory);

/* An element, until the next call. The first few are far from uniform. O(degree). */
const point *elements_next(element_source *s);

/* Sets length[v] to the length of v's cycle, and returns the number of cycles. O(degree). */
size_t elements_cycles(point *length, const point *g, size_t degree);

static inline uint64_t least_common_multiple(uint64_t a, uint64_t b)
{
    uint64_t divisor = b;
    for (uint64_t rest = a; rest;) {
        uint64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return a && b ? a / divisor * b : 0;
}

/* The order of g, which is below 2^64. O(degree). */
uint64_t elements_order(point *spare, const point *g, size_t degree);

static inline bool elements_is_odd(point *spare, const point *g, size_t degree)
{
    return (degree - elements_cycles(spare, g, degree)) % 2;
}

/* Whether a cycle's length is a prime above half the degree. A transitive group with such a cycle
 * in an element is primitive. */
bool elements_show_primitive(size_t length, size_t degree);

/* If three points are left over, that group is a giant, by Jordan's theorem. */
static inline bool elements_show_giant(size_t length, size_t degree)
{
    return length + 3 <= degree && elements_show_primitive(length, degree);
}

#endif

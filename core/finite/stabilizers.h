/* A permutation group of small degree, as its chain of stabilizers of 0, 1, 2, ... (Knuth,
 * "Efficient representation of perm groups", 1991). */
#ifndef CORE_FINITE_STABILIZERS_H
#define CORE_FINITE_STABILIZERS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    PERM_POINTS = 32,
    STABILIZERS_MAX_GENERATORS = 16 /* each at least doubles a group of order below 2^16 */
};

/* Points past the degree are fixed. */
typedef struct {
    uint8_t to[PERM_POINTS];
} perm;

perm perm_identity(void);
perm perm_inverse(const perm *a);

/* a, then b. */
static inline perm perm_product(const perm *a, const perm *b)
{
    perm product;
    for (int i = 0; i < PERM_POINTS; i++)
        product.to[i] = b->to[a->to[i]];
    return product;
}

/* The stabilizer of the points before k. */
typedef struct {
    uint32_t orbit; /* of k, as bits */
    int generator_count;
    perm generators[STABILIZERS_MAX_GENERATORS];
    perm there[PERM_POINTS], back[PERM_POINTS]; /* from k to each point of its orbit */
} stabilizer;

typedef struct {
    stabilizer of[PERM_POINTS];
} stabilizers;

/* Makes it the trivial group. */
void stabilizers_reset(stabilizers *s);

void stabilizers_add(stabilizers *s, const perm *generator);
bool stabilizers_have(const stabilizers *s, const perm *g);
int stabilizers_order(const stabilizers *s);

#endif

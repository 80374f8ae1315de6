/* Residues modulo a small prime, side by side as the *lanes* of 64-bit words, the first in the low
 * bits. A lane has one bit for p = 2, and otherwise one more than a residue needs. For sums of many
 * short vectors, these take a tenth of the memory of field.h's, and so of the time. */
#ifndef CORE_LINEAR_LANES_H
#define CORE_LINEAR_LANES_H

#include "core/linear/echelon.h"

typedef uint64_t lanes;

typedef struct {
    residue p;
    int bits, count;    /* of a lane, and lanes in a word */
    lanes ones, primes; /* 1 and p in each lane */
} lane_field;

lane_field lane_field_of(residue p);

static inline lane_field lane_field_of_2(void)
{
    return (lane_field){2, 1, 64};
}

/* Brings each lane from below 2p to below p, which is odd. */
static inline lanes lanes_lower(lane_field f, lanes a)
{
    return a - ((a + (f.ones << (f.bits - 1)) - f.primes) >> (f.bits - 1) & f.ones) * f.p;
}

static inline lanes lanes_add(lane_field f, lanes a, lanes b)
{
    return f.p == 2 ? a ^ b : lanes_lower(f, a + b);
}

static inline lanes lanes_subtract(lane_field f, lanes a, lanes b)
{
    return f.p == 2 ? a ^ b : lanes_lower(f, a + f.primes - b);
}

/* a + c b. O(log p). */
static inline lanes lanes_add_multiple(lane_field f, lanes a, lanes b, residue c)
{
    if (f.p == 2)
        return a ^ (b & -(lanes)c);
    if (2 * c > f.p) {
        b = lanes_subtract(f, 0, b);
        c = f.p - c;
    }
    for (; c > 1; c >>= 1, b = lanes_add(f, b, b))
        a = lanes_add(f, a, b & -(lanes)(c & 1));
    return c ? lanes_add(f, a, b) : a;
}

static inline residue lanes_get(lane_field f, lanes a, int lane)
{
    return (residue)(a >> lane * f.bits & (((lanes)1 << f.bits) - 1));
}

/* A list of vectors of one length. Each is cut into words, and a *plane* holds the same word of
 * them all, so that a computation on the list can be done one plane at a time. */
typedef struct {
    lane_field f;
    int planes;
    size_t count;
    lanes *words;
} lane_vectors;

/* All zero. */
lane_vectors lane_vectors_new(arena *a, lane_field f, size_t count, int columns);

static inline lanes *lane_vectors_plane(lane_vectors list, int plane)
{
    return list.words + (size_t)plane * list.count;
}

/* Sets an entry that is 0. */
static inline void lane_vectors_put(lane_vectors list, size_t i, int column, residue value)
{
    lane_vectors_plane(list, column / list.f.count)[i] |= (lanes)value
                                                          << column % list.f.count * list.f.bits;
}

/* out += c times vector i, in its first `columns` entries. */
void lane_vectors_add_to(residue *out, field f, lane_vectors list, size_t i, residue c,
                         int columns);

/* As echelon.h, for a long run of vectors that nearly all lie in the span of those before. */
typedef struct {
    lane_vectors pivots; /* for each column, the vector whose first entry is a 1 there, or 0 */
    field f;
    int dimension;
} lane_echelon;

lane_echelon lane_echelon_new(arena *a, field f, int columns);

void lane_echelon_reset(lane_echelon *e);

static inline bool lane_echelon_has_pivot(const lane_echelon *e, int column)
{
    return lane_vectors_plane(e->pivots, column / e->pivots.f.count)[column];
}

/* Reduces vector i, and adds it to the subspace. Returns whether that grew. */
bool lane_echelon_add(lane_echelon *e, lane_vectors list, size_t i);

#endif

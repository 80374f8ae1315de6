#include "core/linear/lanes.h"

lane_field lane_field_of(residue p)
{
    if (p == 2)
        return lane_field_of_2();
    lane_field f = {p, 33 - __builtin_clz(p), 1, 1};
    for (; (f.count + 1) * f.bits <= 64; f.count++)
        f.ones = f.ones << f.bits | 1;
    f.primes = f.ones * p;
    return f;
}

lane_vectors lane_vectors_new(arena *a, lane_field f, size_t count, int columns)
{
    int planes = (columns + f.count - 1) / f.count;
    return (lane_vectors){f, planes, count, ARENA_ARRAY(a, (size_t)planes * count, lanes)};
}

void lane_vectors_add_to(residue *out, field f, lane_vectors list, size_t i, residue c, int columns)
{
    for (int plane = 0; plane * list.f.count < columns; plane++) {
        residue *to = out + plane * list.f.count;
        for (lanes word = lane_vectors_plane(list, plane)[i]; word; word >>= list.f.bits, to++)
            *to = field_reduce(f, *to + (uint64_t)c * lanes_get(list.f, word, 0));
    }
}

lane_echelon lane_echelon_new(arena *a, field f, int columns)
{
    return (lane_echelon){lane_vectors_new(a, lane_field_of(f.p), (size_t)columns, columns), f};
}

void lane_echelon_reset(lane_echelon *e)
{
    memset(e->pivots.words, 0, (size_t)e->pivots.planes * e->pivots.count * sizeof(lanes));
    e->dimension = 0;
}

/* Vector `to` of one list += c times vector `from` of another, from this plane on. */
static inline void add_multiple(lane_vectors sums, size_t to, lane_vectors terms, size_t from,
                                residue c, int plane)
{
    for (; plane < sums.planes; plane++) {
        lanes *sum = lane_vectors_plane(sums, plane) + to;
        *sum = lanes_add_multiple(sums.f, *sum, lane_vectors_plane(terms, plane)[from], c);
    }
}

bool lane_echelon_add(lane_echelon *e, lane_vectors list, size_t i)
{
    lane_field f = list.f;
    for (int plane = 0; plane < list.planes; plane++) {
        for (lanes word; (word = lane_vectors_plane(list, plane)[i]);) {
            int lane = f.p == 2 ? __builtin_ctzll(word) : __builtin_ctzll(word) / f.bits;
            size_t column = (size_t)plane * (size_t)f.count + (size_t)lane;
            residue first = lanes_get(f, word, lane);
            if (!lane_vectors_plane(e->pivots, plane)[column]) {
                add_multiple(e->pivots, column, list, i, field_inverse(e->f, first), plane);
                e->dimension++;
                return true;
            }
            add_multiple(list, i, e->pivots, column, f.p - first, plane);
        }
    }
    return false;
}

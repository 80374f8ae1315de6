/* The values of the corners of squares.h in a module, for many maps side by side. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_CORNERS_H
#define CORE_SEARCH_NORMAL_ABELIAN_CORNERS_H

#include "core/linear/lanes.h"
#include "core/search/normal/abelian/action.h"
#include "core/search/normal/abelian/squares.h"

/* Each of `maps` starts with the d entries of each parameter. Vector corner * d + i of the result
 * has entry i of that corner under each map. O(order essentials d^2) for each plane. */
lane_vectors corners_evaluate(arena *memory, const squares *s, const action *a, vectors maps);

/* The equations that the squares put on combinations of so many maps, given their values.
 * O(order essentials^2 d^2) for each plane. */
lane_echelon corners_equations(arena *memory, const squares *s, const action *a,
                               lane_vectors values, int maps);

/* out += matrix times `in`, where both are d words of lanes. */
__attribute__((always_inline)) static inline void
corners_add_moved(lane_field f, lanes *restrict out, const residue *matrix, const lanes *in, int d)
{
    for (int i = 0; i < d; i++)
        for (int j = 0; j < d; j++)
            out[i] = lanes_add_multiple(f, out[i], in[j], matrix[i * d + j]);
}

#endif

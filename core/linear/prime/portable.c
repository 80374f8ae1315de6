/* The loops for any processor. */
#include "core/linear/prime/loops.h"

#include <string.h>

enum { LANES = 2, TILE_ROWS = 4 };
typedef double reals __attribute__((vector_size(8 * LANES)));
typedef int32_t integers __attribute__((vector_size(4 * LANES)));

static bool is_usable(void)
{
    return true;
}

static inline reals load(const int32_t *from)
{
    return (reals){from[0], from[1]};
}

static inline void store(int32_t *to, reals x)
{
    integers both = __builtin_convertvector(x, integers);
    memcpy(to, &both, sizeof both);
}

static inline reals multiply_add(reals x, double y, reals z)
{
    return x * y + z;
}

/* For x below 2^30 in size. */
static inline reals nearest(reals x)
{
    integers raised = __builtin_convertvector(x + (0x1p30 + 0.5), integers);
    return __builtin_convertvector(raised, reals) - 0x1p30;
}

#include "core/linear/prime/loops_body.h"

const prime_loops prime_loops_portable = {is_usable, subtract_product, combine,
                                          subtract_real_product};

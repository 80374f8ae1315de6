#include "core/search/normal/quotient/extension.h"

extension extension_new(arena *a, const quotient *base, minimal_normal kernel, int fibres)
{
    int order = base->order * kernel.order;
    extension e = {.base = base,
                   .whole = quotient_new(a, order, base->letters),
                   .kernel = kernel,
                   .fibres = fibres,
                   .below = ARENA_ARRAY(a, 2 * order, int32_t),
                   .vertex = ARENA_ARRAY(a, base->order * fibres, int32_t)};
    e.fibre = e.below + order;
    memset(e.vertex + 1, 0xff, (size_t)(base->order * fibres - 1) * sizeof *e.vertex);
    arena_add_work(a, order * base->letters / 2);
    return e;
}

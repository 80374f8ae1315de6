#include "core/group/cosets/order_bound.h"

#include "core/finite/order/order.h"

#include <stdlib.h>

enum { STEPS_ALLOWED = 1 << 29 };

int64_t order_bound(const stallings_subgroup *h, int64_t enough)
{
    size_t n = (size_t)h->vertices;
    point *images = malloc(h->arcs / 2 * sizeof *images);
    for (size_t i = 0; images && i < h->arcs / 2; i++)
        images[i] = h->target[h->first[i % n] + 2 * (i / n)];
    uint64_t bound = n;
    buffer scratch = {0};
    if (images && h->vertices <= enough)
        order_up_to(&bound, &(permutation_group){n, (size_t)h->ambient_rank, images},
                    (uint64_t)enough + 1, STEPS_ALLOWED, &scratch);
    buffer_clear(&scratch);
    free(images);
    return bound > INT64_MAX ? INT64_MAX : (int64_t)(bound > n ? bound : n);
}

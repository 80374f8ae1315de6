#include "core/finite/classes.h"

#include <stdlib.h>
#include <string.h>

bool classes_find(class_list *classes, const numbering *n, const element *generators, size_t count)
{
    size_t degree = n->degree;
    uint32_t *of = malloc(n->order * sizeof *of);
    element *conjugator = calloc(n->order, sizeof *conjugator);
    element *queue = malloc(n->order * sizeof *queue);
    point *images = malloc(2 * count * degree * sizeof *images);
    buffer list = {.failed = !of || !conjugator || !queue || !images};
    for (size_t i = 0; !list.failed && i < count; i++) {
        numbering_permutation(n, images + 2 * i * degree, generators[i]);
        numbering_permutation(n, images + (2 * i + 1) * degree,
                              numbering_inverse(n, generators[i]));
    }
    if (!list.failed)
        memset(of, 0xff, n->order * sizeof *of);
    for (element e = 0; !list.failed && e < n->order; e++) {
        if (of[e] != UINT32_MAX)
            continue;
        conjugacy_class class = {e, 1, numbering_order_of(n, e)};
        of[queue[0] = e] = (uint32_t)(list.size / sizeof class);
        for (uint32_t k = 0; k < class.size; k++) {
            for (size_t i = 0; i < count; i++) {
                point *g = images + 2 * i * degree;
                element next = numbering_conjugate(n, queue[k], (factor){g, g + degree});
                if (of[next] != UINT32_MAX)
                    continue;
                of[queue[class.size++] = next] = of[e];
                conjugator[next] = numbering_product(n, conjugator[queue[k]], generators[i]);
            }
        }
        buffer_add(&list, &class, sizeof class);
    }
    *classes = (class_list){list.size / sizeof(conjugacy_class), (conjugacy_class *)list.data, of,
                            conjugator};
    free(queue);
    free(images);
    return !list.failed;
}

void classes_clear(class_list *classes)
{
    free(classes->items);
    free(classes->of);
    free(classes->conjugator);
    *classes = (class_list){0};
}

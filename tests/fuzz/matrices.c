/* Fuzzes the readers of `stallings kernel`. What they accept must be permutations. */
#include "core/finite/given.h"
#include "core/finite/matrix_group.h"

#include <stdlib.h>

static void must_permute(const permutation_group *g)
{
    size_t *seen = calloc(g->degree, sizeof *seen);
    for (size_t k = 0; seen && k < g->count * g->degree; k++)
        if (seen[g->images[k]]++ != k / g->degree)
            abort();
    free(seen);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t moduli[] = {1, 2, 7, 12, 49, 91, INT32_MAX};
    const char *text = size ? (const char *)data : "";
    matrix_group m;
    permutation_group g = {0};
    stallings_error error;
    if (!matrix_group_parse(&m, text, size, moduli[size % 7], &error) &&
        !matrix_group_act(&g, &m, size % 2, 1000, &error))
        must_permute(&g);
    buffer_clear(&m.entries);
    free((point *)g.images);
    if (!given_permutations(&g, text, size, NULL, 100000, &error))
        must_permute(&g);
    free((point *)g.images);
    return 0;
}

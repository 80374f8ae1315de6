/* Fuzzes the reader of permutations. What it accepts must come back from its own graph, and must be
 * what coset enumeration makes of it with no relators. */
#include "core/group/cosets/permutations.h"
#include "core/subgroup/graph/graph.h"

#include <stdlib.h>
#include <string.h>

static void must_equal(const stallings_subgroup *h, stallings_subgroup *made)
{
    if (!made || made->arcs != h->arcs || made->normal != h->normal ||
        memcmp(made->target, h->target, h->arcs * sizeof *h->target) != 0)
        abort();
    stallings_subgroup_free(made);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    stallings_subgroup *h = NULL;
    stallings_error error;
    int64_t base = size % 4 ? STALLINGS_LEAST_POINT : (int64_t)size / 4 % 5;
    if (permutations_parse(&h, (const char *)data, size, base, 0, NULL, &error))
        return 0;
    buffer graph = {0};
    stallings_subgroup *made = NULL;
    stallings_subgroup_write_graph(buffer_sink, &graph, h, NULL);
    permutations_parse(&made, graph.data, graph.size, 0, h->ambient_rank, NULL, NULL);
    must_equal(h, made);
    stallings_words *none = words_new(h->ambient_rank);
    stallings_subgroup_enumerate(&made, h, none, NULL, NULL);
    must_equal(h, made);
    stallings_words_free(none);
    buffer_clear(&graph);
    stallings_subgroup_free(h);
    return 0;
}

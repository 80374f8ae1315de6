/* The cycles of a word, and whether relators hold. */
#include "core/group/invariants/cycles.h"

#include "core/finite/order/forest.h"
#include "core/group/invariants/passport.h"
#include "core/linear/computation.h"
#include "core/word/cyclic.h"

#include <stdlib.h>
#include <string.h>

int32_t *cycles_count(const stallings_subgroup *h, const letter *word, size_t length)
{
    size_t n = (size_t)h->vertices;
    int32_t *cycles = calloc((n + 1) * sizeof *cycles + n, 1);
    if (!cycles)
        return NULL;
    bool *seen = (bool *)(cycles + n + 1);
    for (vertex start = 0; start < h->vertices; start++) {
        if (seen[start])
            continue;
        int32_t size = 0;
        for (vertex v = start; !seen[v]; v = graph_read(h, v, word, length), size++)
            seen[v] = true;
        cycles[size]++;
        cycles[0]++;
    }
    return cycles;
}

bool cycles_genus(int64_t *genus, const stallings_subgroup *h)
{
    buffer scratch = {0};
    coset_action a = action_of(h);
    int64_t cycles = passport_append(NULL, &scratch, &a);
    buffer_clear(&scratch);
    *genus = passport_genus(&a, cycles);
    return cycles != 0;
}

stallings_status cycles_append_orbits(buffer *out, const stallings_subgroup *h,
                                      const stallings_words *words, watch *w,
                                      stallings_error *error)
{
    if (cycles_check_relators(h, NULL, error) ||
        graph_check_ranks(h->ambient_rank, words->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    size_t n = (size_t)h->vertices;
    point *orbits = points_in_order(calloc(3 * n + 1, sizeof *orbits), n);
    if (!orbits)
        return error_no_memory(error);
    computation c = {w, "orbits", error, 2 * (double)n * (double)words_start(words, words->count)};
    for (size_t i = 0; i < words->count; i++)
        for (vertex v = 0;
             v < h->vertices && computation_goes_on(&c, 2 * (double)words_length(words, i)); v++)
            partition_join(orbits, v, graph_read(h, v, words_at(words, i), words_length(words, i)));
    int32_t *sizes = orbits + n;
    int32_t *of_size = sizes + n;
    for (vertex v = 0; v < h->vertices; v++)
        sizes[partition_find(orbits, v)]++;
    for (size_t v = 0; v < n; v++)
        of_size[sizes[v]]++;
    char before = '[';
    for (size_t size = n; !c.status && size > 0; size--)
        for (int32_t i = 0; i < of_size[size]; i++, before = ',')
            buffer_printf(out, "%c%zu", before, size);
    buffer_add(out, "]", !c.status);
    free(orbits);
    (void)computation_check(&c, !out->failed);
    return c.status;
}

/* Whether a relator fixes every coset: whether each cycle of its root has a length that divides the
 * power. `seen` has room for the cosets. */
static bool fixes_cosets(bool *seen, const stallings_subgroup *h, const letter *relator,
                         size_t length, computation *c)
{
    size_t root = word_root(relator, length);
    memset(seen, false, (size_t)h->vertices);
    for (vertex start = 0; start < h->vertices; start++) {
        size_t read = 0;
        for (vertex v = start; !seen[v] && computation_goes_on(c, 2 * (double)root); read += root) {
            seen[v] = true;
            v = graph_read(h, v, relator, root);
        }
        if (c->status || (read && length % read))
            return false;
    }
    return true;
}

stallings_status cycles_check_watched(const stallings_subgroup *h, const stallings_words *relators,
                                      watch *w, stallings_error *error)
{
    if (!graph_is_cover(h))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the subgroup has infinite index, and this needs a finite one");
    if (!relators)
        return STALLINGS_OK;
    if (graph_check_ranks(h->ambient_rank, relators->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    computation c = {w, "checking the relators", error};
    bool *seen = computation_array(&c, (size_t)h->vertices, sizeof *seen);
    for (size_t i = 0; !c.status && i < relators->count; i++)
        if (!fixes_cosets(seen, h, words_at(relators, i), words_length(relators, i), &c) &&
            !c.status)
            c.status = error_set(error, STALLINGS_BAD_INPUT,
                                 "relator %zu moves a coset: the subgroup is not one of that group",
                                 i + 1);
    free(seen);
    return c.status;
}

/* The cycles of a word, and whether relators hold. */
#include "core/group/invariants/cycles.h"

#include "core/finite/order/forest.h"
#include "core/group/invariants/passport.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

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
    stallings_status status = cycles_check_relators(h, NULL, error);
    if (status || graph_check_ranks(h->ambient_rank, words->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    size_t n = (size_t)h->vertices;
    point *orbits = points_in_order(calloc(3 * n + 1, sizeof *orbits), n);
    if (!orbits)
        return error_no_memory(error);
    for (size_t i = 0, work = 0; !status && i < words->count * n; i++) {
        vertex v = (vertex)(i % n);
        size_t length = words_length(words, i / n);
        partition_join(orbits, v, graph_read(h, v, words_at(words, i / n), length));
        if ((work += length) >> 20) {
            status = watch_ask(w, "orbits", (double)i / (double)(words->count * n), error);
            work = 0;
        }
    }
    int32_t *sizes = orbits + n;
    int32_t *of_size = sizes + n;
    for (vertex v = 0; v < h->vertices; v++)
        sizes[partition_find(orbits, v)]++;
    for (size_t v = 0; v < n; v++)
        of_size[sizes[v]]++;
    char before = '[';
    for (size_t size = n; !status && size > 0; size--)
        for (int32_t i = 0; i < of_size[size]; i++, before = ',')
            buffer_printf(out, "%c%zu", before, size);
    buffer_add(out, "]", !status);
    free(orbits);
    if (out->failed)
        return error_no_memory(error);
    return status;
}

stallings_status cycles_check_relators(const stallings_subgroup *h, const stallings_words *relators,
                                       stallings_error *error)
{
    if (!graph_is_cover(h))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the subgroup has infinite index, and this needs a finite one");
    if (relators && graph_check_ranks(h->ambient_rank, relators->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    for (size_t i = 0; relators && i < relators->count; i++) {
        size_t length = words_length(relators, i);
        size_t root = word_root(words_at(relators, i), length);
        int32_t *cycles = cycles_count(h, words_at(relators, i), root);
        if (!cycles)
            return error_no_memory(error);
        bool fixed = true;
        for (size_t size = 2; size <= (size_t)h->vertices; size++)
            fixed = fixed && (!cycles[size] || length % (root * size) == 0);
        free(cycles);
        if (!fixed)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "relator %zu moves a coset: the subgroup is not one of that group",
                             i + 1);
    }
    return STALLINGS_OK;
}

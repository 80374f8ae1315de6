/* Cycle types, and the genus by Euler's formula. */
#include "core/group/invariants/cycles.h"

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
    static const letter ab[] = {0, 2};
    int64_t characteristic = -h->vertices;
    for (int i = 0; i < 3; i++) {
        int32_t *cycles = cycles_count(h, ab + i % 2, i < 2 ? 1 : 2);
        if (!cycles)
            return false;
        characteristic += cycles[0];
        free(cycles);
    }
    *genus = (2 - characteristic) / 2;
    return true;
}

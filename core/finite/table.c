#include "core/finite/table.h"

#include <string.h>

void table_of_permutations(int32_t *to, const permutation_group *g, point *room)
{
    size_t n = g->degree;
    point *number = memset(room, -1, n * sizeof *number);
    point *met = number + n;
    point *inverses = met + n;
    for (size_t at = 0; at < g->count * n; at += n)
        for (size_t v = 0; v < n; v++)
            inverses[at + (size_t)g->images[at + v]] = (point)v;
    for (point k = 0, size = 0, root = 0; (size_t)k < n; k++) {
        for (; k == size; root++)
            if (number[root] < 0)
                met[number[root] = size++] = root;
        for (size_t x = 0; x < 2 * g->count; x++) {
            point v = (x % 2 ? inverses : g->images)[x / 2 * n + (size_t)met[k]];
            if (number[v] < 0)
                met[number[v] = size++] = v;
            *to++ = number[v];
        }
    }
}

void table_on_own_points(int32_t *to, const permutation_group *g)
{
    for (size_t i = 0; i < g->count; i++) {
        for (size_t v = 0; v < g->degree; v++) {
            point image = g->images[i * g->degree + v];
            to[2 * (v * g->count + i)] = image;
            to[2 * ((size_t)image * g->count + i) + 1] = (int32_t)v;
        }
    }
}

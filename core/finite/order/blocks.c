/* The least block that holds two points is found by Atkinson's algorithm (1975). A cycle meets a
 * block at even intervals, which suggests the points to try. */
#include "core/finite/order/blocks.h"

#include "core/finite/order/forest.h"

#include <stdlib.h>

enum { ELEMENTS_TO_TRY = 16 };

/* Makes `parts` the finest system that has 0 and v together, and returns the size of its blocks. */
static size_t join(point *parts, point *waiting, const permutation_group *g, point v)
{
    size_t count = 0;
    points_in_order(parts, g->degree)[v] = 0;
    waiting[count++] = v;
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < g->count; i++) {
            const point *image = g->images + i * g->degree;
            point a = partition_find(parts, image[waiting[k]]);
            point b = partition_find(parts, image[partition_find(parts, waiting[k])]);
            if (partition_join(parts, a, b))
                waiting[count++] = a < b ? b : a;
        }
    }
    size_t size = 0;
    for (point u = 0; (size_t)u < g->degree; u++)
        size += partition_find(parts, u) == 0;
    return size;
}

static bool keep(block_system *b, point *parts, point *filled, size_t size, size_t degree)
{
    point *block = b->block ? b->block : calloc(3 * degree, sizeof *block);
    if (!block)
        return false;
    *b = (block_system){0, size, block, block + degree, block + 2 * degree};
    for (point v = 0; (size_t)v < degree; v++) {
        point least = partition_find(parts, v);
        if (least == v)
            filled[b->count++] = 0;
        block[v] = least == v ? (point)b->count - 1 : block[least];
        b->place[v] = filled[block[v]]++;
        b->members[(size_t)block[v] * size + (size_t)b->place[v]] = v;
    }
    return true;
}

bool blocks_find(block_system *finest, block_system *coarsest, const permutation_group *g,
                 element_source *source)
{
    size_t n = g->degree;
    *finest = *coarsest = (block_system){0};
    point *parts = malloc(2 * n * sizeof *parts);
    point *cycle = source->spare;
    bool ok = parts != NULL;
    for (int i = 0; ok && i < ELEMENTS_TO_TRY; i++) {
        const point *element = elements_next(source);
        size_t length = 0;
        for (point v = 0; v || !length; v = element[v])
            cycle[length++] = v;
        for (size_t rest = length, p = 2; ok && rest > 1; p++) {
            size_t size = rest % p ? n : join(parts, parts + n, g, cycle[length / p]);
            while (rest % p == 0)
                rest /= p;
            if (size < n && (!finest->size || size < finest->size))
                ok = keep(finest, parts, parts + n, size, n);
            if (ok && size < n && size > coarsest->size)
                ok = keep(coarsest, parts, parts + n, size, n);
        }
    }
    free(parts);
    return ok;
}

void blocks_permute(point *top, const block_system *b, const point *g)
{
    for (size_t i = 0; i < b->count; i++)
        top[i] = b->block[g[b->members[i * b->size]]];
}

void blocks_clear(block_system *b)
{
    free(b->block);
    *b = (block_system){0};
}

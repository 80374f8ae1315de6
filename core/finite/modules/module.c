#include "core/finite/modules/module.h"

#include <stdlib.h>

int module_order(const module *m)
{
    int order = 1;
    for (int i = 0; i < m->dimension; i++)
        order *= (int)m->f.p;
    return order;
}

bool module_is_trivial(const module *m)
{
    for (int g = 0; g < m->generators; g++)
        if (!matrix_is_identity(module_matrix(m, g), m->dimension))
            return false;
    return true;
}

module module_new(arena *a, field f, int dimension, int generators)
{
    return (module){f, dimension, generators,
                    ARENA_ARRAY(a, generators * dimension * dimension, residue)};
}

/* A basis in the making. Each `reduced` vector is followed by its coordinates in the basis. */
typedef struct {
    field f;
    int dimension, count;
    residue basis[MAX_SMALL_DIMENSION][MAX_SMALL_DIMENSION];
    residue reduced[MAX_SMALL_DIMENSION][2 * MAX_SMALL_DIMENSION + FIELD_LANES];
    int pivot[MAX_SMALL_DIMENSION];
} spinning;

/* Writes the coordinates of v, after adding it to the basis if it is outside the span. */
static void express(residue *coordinates, spinning *s, const residue *v)
{
    int d = s->dimension;
    int width = vector_width(2 * d);
    residue rest[2 * MAX_SMALL_DIMENSION + FIELD_LANES] = {0};
    vector_copy(rest, v, d);
    for (int i = 0; i < s->count; i++)
        vector_add_multiple(s->f, rest, s->reduced[i], field_negate(s->f, rest[s->pivot[i]]),
                            width);
    int first = 0;
    while (first < d && !rest[first])
        first++;
    for (int i = 0; i < d; i++)
        coordinates[i] = first < d ? i == s->count : field_negate(s->f, rest[d + i]);
    if (first == d)
        return;
    rest[d + s->count] = 1;
    vector_zero(s->reduced[s->count], width);
    vector_add_multiple(s->f, s->reduced[s->count], rest, field_inverse(s->f, rest[first]), width);
    vector_copy(s->basis[s->count], v, d);
    s->pivot[s->count++] = first;
}

/* Replaces `best` by the matrices that spinning `seed` gives, if they are less. Returns how many
 * lines it took to know. */
static int spin_against(module *best, const module *m, const residue *seed)
{
    int d = m->dimension;
    spinning s;
    s.f = m->f;
    s.dimension = d;
    s.count = 0;
    residue image[MAX_SMALL_DIMENSION];
    residue line[MAX_SMALL_DIMENSION];
    express(line, &s, seed);
    int order = 0;
    int lines = 0;
    for (int i = 0; i < s.count && order <= 0; i++) {
        for (int g = 0; g < m->generators && order <= 0; g++, lines++) {
            matrix_product(m->f, image, s.basis[i], module_matrix(m, g), 1, d, d);
            express(line, &s, image);
            order = order ? order : vector_compare(line, module_matrix(best, g) + i * d, d);
            if (order < 0)
                vector_copy(module_matrix(best, g) + i * d, line, d);
        }
    }
    return lines;
}

void module_standardize(module *m, workspace *w)
{
    int d = m->dimension;
    if (d == 1)
        return;
    arena_block *mark = w->scratch.top;
    int entries = m->generators * d * d;
    module best = module_new(&w->scratch, m->f, d, m->generators);
    memset(best.matrices, 0xff, (size_t)entries * sizeof(residue));
    /* A multiple of a vector gives the same matrices, so the last entry is 1. */
    for (int last = 0; last < d; last++) {
        residue seed[MAX_SMALL_DIMENSION] = {0};
        for (seed[last] = 1; seed[last] == 1;) {
            w->work += (uint64_t)(spin_against(&best, m, seed) * (2 + d * d / 4));
            int i = 0;
            while (i < last && seed[i] == m->f.p - 1)
                seed[i++] = 0;
            seed[i]++;
        }
    }
    vector_copy(m->matrices, best.matrices, entries);
    arena_release(&w->scratch, mark);
}

vectors module_endomorphisms(arena *a, const module *m)
{
    int d = m->dimension;
    echelon equations = echelon_new(a, m->f, d * d);
    residue *v = ARENA_ARRAY(a, equations.width, residue);
    for (int g = 0; d > 1 && g < m->generators; g++) {
        const residue *matrix = module_matrix(m, g);
        for (int entry = 0; entry < d * d; entry++) {
            int i = entry / d;
            int j = entry % d;
            vector_zero(v, equations.width);
            for (int k = 0; k < d; k++)
                v[i * d + k] = matrix[k * d + j];
            for (int k = 0; k < d; k++)
                v[k * d + j] = field_reduce(m->f, v[k * d + j] + m->f.p - matrix[i * d + k]);
            echelon_add(&equations, v);
        }
    }
    return echelon_kernel(a, &equations);
}

void module_list_add(arena *a, module_list *list, module m)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 4;
        module *items = ARENA_ARRAY(a, list->capacity, module);
        for (int i = 0; i < list->count; i++)
            items[i] = list->items[i];
        list->items = items;
    }
    list->items[list->count++] = m;
}

static int compare_modules(const void *a, const void *b)
{
    const module *m = a;
    const module *n = b;
    if (m->f.p != n->f.p)
        return m->f.p < n->f.p ? -1 : 1;
    if (m->dimension != n->dimension)
        return m->dimension - n->dimension;
    return vector_compare(m->matrices, n->matrices, m->generators * m->dimension * m->dimension);
}

void module_list_sort(module_list *list)
{
    if (list->count < 2)
        return;
    qsort(list->items, (size_t)list->count, sizeof *list->items, compare_modules);
    int kept = 1;
    for (int i = 1; i < list->count; i++)
        if (compare_modules(&list->items[kept - 1], &list->items[i]))
            list->items[kept++] = list->items[i];
    list->count = kept;
}

#include "core/linear/echelon.h"

vectors vectors_new(arena *a, int count, int columns)
{
    int width = vector_width(columns);
    return (vectors){count, width, ARENA_ARRAY(a, (size_t)count * (size_t)width, residue)};
}

void vectors_combine(field f, residue *out, const residue *coefficients, vectors list)
{
    for (int i = 0; i < list.count; i++)
        if (coefficients[i])
            vector_add_multiple(f, out, vectors_at(list, i), coefficients[i], list.width);
}

echelon echelon_new(arena *a, field f, int columns)
{
    return (echelon){f, a, columns, vector_width(columns), 0, ARENA_ARRAY(a, columns, residue *)};
}

static int reduce_from(const echelon *e, residue *v, int start)
{
    int first = e->columns;
    int cleared = 0;
    for (int column = start; column < e->columns; column++) {
        if (v[column] && e->pivot[column]) {
            int skip = column / FIELD_LANES * FIELD_LANES;
            vector_add_multiple(e->f, v + skip, e->pivot[column] + skip, e->f.p - v[column],
                                e->width - skip);
            cleared++;
        } else if (v[column] && column < first) {
            first = column;
        }
    }
    arena_add_work(e->arena, 1 + cleared + (int64_t)(4 + cleared) * e->width / 64);
    return first;
}

int echelon_reduce(const echelon *e, residue *v)
{
    return reduce_from(e, v, 0);
}

bool echelon_add(echelon *e, residue *v)
{
    int first = echelon_reduce(e, v);
    if (first == e->columns)
        return false;
    e->pivot[first] = ARENA_ARRAY(e->arena, e->width, residue);
    vector_add_multiple(e->f, e->pivot[first], v, field_inverse(e->f, v[first]), e->width);
    e->dimension++;
    return true;
}

void echelon_finish(echelon *e)
{
    for (int column = e->columns - 1; column >= 0; column--)
        if (e->pivot[column])
            reduce_from(e, e->pivot[column], column + 1);
}

vectors echelon_kernel(arena *a, echelon *e)
{
    vectors kernel = vectors_new(a, e->columns - e->dimension, e->columns);
    if (kernel.count)
        echelon_finish(e);
    for (int column = 0, i = 0; column < e->columns; column++) {
        if (e->pivot[column])
            continue;
        residue *v = vectors_at(kernel, i++);
        v[column] = 1;
        for (int before = 0; before < column; before++)
            if (e->pivot[before])
                v[before] = field_negate(e->f, e->pivot[before][column]);
    }
    return kernel;
}

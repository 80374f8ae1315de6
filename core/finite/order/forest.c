#include "core/finite/order/forest.h"

#include <stdlib.h>

enum { MOST_SHORTCUTS = 24, LONGEST_SHORTCUT = 16 };

void factors_invert(buffer *list, size_t first)
{
    factor *all = (factor *)list->data;
    for (size_t end = factors_count(list); first < end; first++) {
        factor last = all[--end];
        all[end] = factor_inverse(all[first]);
        all[first] = factor_inverse(last);
    }
}

point factors_image(const buffer *list, point v)
{
    for (size_t i = 0; i < factors_count(list); i++)
        v = factors_at(list, i).image[v];
    return v;
}

void factors_apply(point *restrict points, size_t count, const buffer *list, size_t first)
{
    for (size_t i = first; i < factors_count(list); i++) {
        const point *restrict image = factors_at(list, i).image;
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k++)
            points[k] = image[points[k]];
    }
}

bool factors_multiply(buffer *owner, const buffer *list, size_t degree)
{
    if (list->failed || !buffer_reserve(owner, sizeof(factor)))
        return false;
    point *image = points_in_order(calloc(2 * degree, sizeof *image), degree);
    if (!image)
        return false;
    factors_apply(image, degree, list, 0);
    for (size_t v = 0; v < degree; v++)
        image[degree + (size_t)image[v]] = (point)v;
    factors_add(owner, (factor){image, image + degree});
    return true;
}

void factors_free(buffer *owner)
{
    for (size_t i = 0; i < factors_count(owner); i++)
        free(factors_at(owner, i).image);
    buffer_clear(owner);
}

/* Breadth first. Returns a point of an orbit that is too deep for its size, or FOREST_OUTSIDE. */
static point search(forest *f, const point *seeds, size_t count)
{
    point deep = FOREST_OUTSIDE;
    for (size_t v = 0; v < f->degree; v++)
        f->edges[v] = FOREST_OUTSIDE;
    f->size = 0;
    for (size_t s = 0; s < count; s++) {
        if (f->edges[seeds[s]] != FOREST_OUTSIDE)
            continue;
        size_t first = f->size;
        int depth = 0;
        f->edges[f->points[f->size++] = seeds[s]] = FOREST_ROOT;
        for (size_t start = first, end = f->size; start < end; start = end, end = f->size) {
            for (size_t i = 0; i < factors_count(&f->labels); i++) {
                const point *image = factors_at(&f->labels, i).image;
                for (size_t k = start; k < end; k++)
                    if (f->edges[image[f->points[k]]] == FOREST_OUTSIDE)
                        f->edges[f->points[f->size++] = image[f->points[k]]] = (int32_t)(i ^ 1);
            }
            depth++;
        }
        if (depth > 66 - __builtin_clzll(f->size - first))
            deep = f->points[f->size - 1];
    }
    return deep;
}

static void add_labels(forest *f, const buffer *list)
{
    for (size_t i = 0; i < factors_count(list); i++) {
        factors_add(&f->labels, factors_at(list, i));
        factors_add(&f->labels, factor_inverse(factors_at(list, i)));
    }
}

bool forest_grow(forest *f, const buffer *generators, const point *seeds, size_t count)
{
    if (!f->points && !(f->points = calloc(2 * f->degree, sizeof *f->points)))
        return false;
    f->edges = f->points + f->degree;
    buffer path = {0};
    bool ok = !generators->failed;
    while (ok) {
        buffer_reset(&f->labels);
        add_labels(f, generators);
        add_labels(f, &f->shortcuts);
        ok = !f->labels.failed;
        point deep = ok ? search(f, seeds, count) : FOREST_OUTSIDE;
        if (deep == FOREST_OUTSIDE || factors_count(&f->shortcuts) == MOST_SHORTCUTS)
            break;
        buffer_reset(&path);
        forest_climb(&path, f, deep);
        if (factors_count(&path) > LONGEST_SHORTCUT)
            path.size = LONGEST_SHORTCUT * sizeof(factor);
        ok = factors_multiply(&f->shortcuts, &path, f->degree);
    }
    buffer_clear(&path);
    return ok;
}

size_t forest_orbit_size(const forest *f, size_t first)
{
    size_t end = first + 1;
    while (end < f->size && f->edges[f->points[end]] != FOREST_ROOT)
        end++;
    return end - first;
}

point forest_climb(buffer *list, const forest *f, point v)
{
    while (f->edges[v] != FOREST_ROOT) {
        factor step = factors_at(&f->labels, (size_t)f->edges[v]);
        factors_add(list, step);
        v = step.image[v];
    }
    return v;
}

void forest_clear(forest *f)
{
    free(f->points);
    buffer_clear(&f->labels);
    factors_free(&f->shortcuts);
    *f = (forest){f->degree};
}

#include "core/finite/targets/definition.h"

#include "core/finite/order/forest.h"

point *definition_add(const definition *d, buffer *list)
{
    point *g = (point *)buffer_reserve(list, d->degree * sizeof *g);
    list->size += g ? d->degree * sizeof *g : 0;
    return points_in_order(g, d->degree);
}

/* Appends v -> sign v + shift, modulo `length`, on that many points from `first`. */
static void add_affine(const definition *d, buffer *list, int first, int length, int sign,
                       int shift)
{
    point *g = definition_add(d, list);
    for (int v = 0; g && v < length; v++)
        g[first + v] = first + (length + sign * v + shift) % length;
}

static void dihedral(definition *d, int n)
{
    d->degree = (size_t)(n > 2 ? n : 2 * n);
    add_affine(d, &d->inner, 0, (int)d->degree, 1, n == 2 ? 2 : 1);
    add_affine(d, &d->inner, 0, (int)d->degree, -1, 1);
}

/* By the cycles on two or three neighbouring points. */
static void symmetric(definition *d, int n, bool only_even)
{
    int length = only_even ? 3 : 2;
    d->degree = (size_t)(n < length ? 1 : n);
    definition_add(d, &d->inner);
    for (int first = 0; first + length <= n; first++)
        add_affine(d, &d->inner, first, length, 1, 1);
    d->has_outer = n > 3 && n != 6;
    if (d->has_outer)
        add_affine(d, &d->outer, 0, 2, 1, 1);
}

static void add_copies(const definition *d, buffer *list, const buffer *from, size_t first)
{
    size_t half = d->degree / 2;
    for (size_t at = 0; at < from->size / sizeof(point); at += half) {
        point *g = definition_add(d, list);
        for (size_t v = 0; g && v < half; v++)
            g[first + v] = (point)first + ((const point *)from->data)[at + v];
    }
    list->failed |= from->failed;
}

/* In the wreath product of the factor's automorphisms by C2. */
static void square(definition *d, int order)
{
    definition one = {0};
    if (order == 60)
        symmetric(&one, 5, true);
    else
        definition_of_matrices(&one, TARGET_PSL2, order == 168 ? 7 : 9);
    d->degree = 2 * one.degree;
    d->has_outer = true;
    add_copies(d, &d->inner, &one.inner, 0);
    add_copies(d, &d->inner, &one.inner, one.degree);
    add_copies(d, &d->outer, &one.outer, 0);
    add_affine(d, &d->outer, 0, (int)d->degree, 1, (int)one.degree);
    definition_clear(&one);
}

void definition_of(definition *d, const target_name *name, bool need_outer)
{
    int n = name->parameter;
    *d = (definition){0};
    switch (name->family) {
    case TARGET_CYCLIC:
        d->degree = (size_t)n;
        add_affine(d, &d->inner, 0, n, 1, 1);
        break;
    case TARGET_DIHEDRAL:
        dihedral(d, n);
        break;
    case TARGET_ALTERNATING:
    case TARGET_SYMMETRIC:
        if (need_outer && n == 6)
            definition_of_matrices(d, TARGET_PSL2, 9);
        else
            symmetric(d, n, name->family == TARGET_ALTERNATING);
        break;
    case TARGET_MATHIEU:
    case TARGET_JANKO:
        definition_of_sporadic(d, n);
        break;
    case TARGET_SQUARE:
        square(d, n);
        break;
    case TARGET_PERMUTATIONS:
        d->degree = name->generators.degree;
        buffer_add(&d->inner, name->generators.images,
                   name->generators.count * d->degree * sizeof(point));
        break;
    default:
        definition_of_matrices(d, name->family, n);
    }
    d->shown = d->shown ? d->shown : d->degree;
}

void definition_clear(definition *d)
{
    buffer_clear(&d->inner);
    buffer_clear(&d->outer);
}

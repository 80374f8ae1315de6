#include "core/finite/given.h"

#include "core/group/cosets/permutation_text.h"

#include <stdlib.h>
#include <string.h>

static int compare_points(const void *a, const void *b)
{
    return (*(const point *)a > *(const point *)b) - (*(const point *)a < *(const point *)b);
}

/* Returns how many there are. */
static size_t list_moved(point *moved, const point_image *named, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        if (named[i].point != named[i].image)
            moved[size++] = named[i].point;
    qsort(moved, size, sizeof *moved, compare_points);
    size_t degree = size > 0;
    for (size_t i = 1; i < size; i++)
        if (moved[i] != moved[degree - 1])
            moved[degree++] = moved[i];
    return degree;
}

static stallings_status fill(permutation_group *g, const point *moved, const point_image *named,
                             size_t count, stallings_error *error)
{
    size_t n = g->degree;
    point *images = malloc(g->count * n * sizeof *images);
    if (!images)
        return error_no_memory(error);
    g->images = memset(images, -1, g->count * n * sizeof *images);
    for (const point_image *m = named; (size_t)(m - named) < count; m++) {
        const point *from = bsearch(&m->point, moved, n, sizeof *moved, compare_points);
        const point *to = bsearch(&m->image, moved, n, sizeof *moved, compare_points);
        point *image = from ? &images[(size_t)m->generator * n + (size_t)(from - moved)] : NULL;
        if (image && *image >= 0)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "permutation %d has the point %d twice; cycles must be disjoint, and "
                             "commas go between permutations",
                             m->generator + 1, m->point);
        if (image)
            *image = to ? (point)(to - moved) : (point)n;
    }
    for (size_t i = 0; i < g->count * n; i++)
        images[i] = images[i] < 0 ? (point)(i % n) : images[i];
    return STALLINGS_OK;
}

/* A list of images may name one twice. `seen` has room for one more than the degree. */
static stallings_status check_images(const permutation_group *g, point *seen,
                                     stallings_error *error)
{
    for (size_t i = 0; i < g->count; i++) {
        memset(seen, 0, g->degree * sizeof *seen);
        seen[g->degree] = 1;
        for (size_t v = 0; v < g->degree; v++)
            if (seen[g->images[i * g->degree + v]]++)
                return error_set(error, STALLINGS_BAD_INPUT,
                                 "permutation %zu has an image twice; images must differ", i + 1);
    }
    return STALLINGS_OK;
}

stallings_status given_permutations(permutation_group *g, const char *text, size_t size,
                                    const char *alphabet, size_t most_images,
                                    stallings_error *error)
{
    *g = (permutation_group){0};
    permutation_list list;
    stallings_status status =
        permutation_text_read_named(&list, size ? text : "", size, alphabet, error);
    const point_image *named = (const point_image *)(const void *)list.images.data;
    size_t count = list.images.size / sizeof *named;
    point *moved = status ? NULL : calloc(count + 2, sizeof *moved);
    if (moved) {
        size_t degree = list_moved(moved, named, count);
        *g = (permutation_group){degree ? degree : 1, (size_t)list.count};
        if (g->degree * g->count > most_images)
            status = error_set(error, STALLINGS_LIMIT,
                               "%zu permutations of %zu points are too many", g->count, degree);
        status = status ? status : fill(g, moved, named, count, error);
        status = status ? status : check_images(g, moved, error);
    } else if (!status) {
        status = error_no_memory(error);
    }
    free(moved);
    buffer_clear(&list.images);
    return status;
}

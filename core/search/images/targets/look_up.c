#include "core/search/images/targets/look_up.h"

#include "core/base/rng.h"

#include <stdlib.h>

enum { FEW_TO_SORT = 24 };

static int compare_elements(const void *a, const void *b)
{
    return (*(const element *)a > *(const element *)b) -
           (*(const element *)a < *(const element *)b);
}

static void sort_elements(buffer *b)
{
    element *all = (element *)(void *)b->data;
    size_t count = b->size / sizeof *all;
    if (count > FEW_TO_SORT)
        qsort(all, count, sizeof *all, compare_elements);
    for (size_t i = 1; count <= FEW_TO_SORT && i < count; i++) {
        element e = all[i];
        size_t k = i;
        for (; k && all[k - 1] > e; k--)
            all[k] = all[k - 1];
        all[k] = e;
    }
}

/* An element, or its inverse, as two permutations that act in turn. */
static inline factors factors_for(const listed_target *t, element e, bool inverse)
{
    size_t width = t->points.width;
    factors f = factors_of(&t->permutations, e, width, t->permutations.high);
    f.high = f.high ? f.high : t->points.identity;
    return inverse ? (factors){f.high + width, f.low + width} : f;
}

/* It follows only the base points, and numbers only the whole. */
static inline element product_of(const listed_target *t, const factors *all, int count)
{
    bool is_wide = sieve_is_wide(&t->points);
    point base[NUMBERING_MAX_LEVELS];
    for (int k = 0; k < t->target->elements.length; k++) {
        size_t v = (size_t)t->points.base[k];
        for (const factors *f = all; f < all + count; f++)
            v = sieve_image(f->high, sieve_image(f->low, v, is_wide), is_wide);
        base[k] = (point)v;
    }
    return numbering_of_base(&t->target->elements, base);
}

/* A random element, divided by the one that is kept for the same conjugate, is a random element of
 * the centralizer; and its order is known. The square roots come first, and their number last. */
static bool list_centralizer(buffer *out, const listed_target *t, conjugacy_class class)
{
    uint32_t order = t->target->elements.order;
    uint64_t *met = calloc(order / 64 + 1, sizeof *met);
    buffer others = {0};
    rng random = {0};
    for (uint32_t count = 0; met && count < order / class.size;) {
        element e = rng_below(&random, order);
        factors f[] = {factors_for(t, e, true),
                       factors_for(t, class.least, false),
                       factors_for(t, e, false),
                       {0}};
        f[3] = factors_for(t, t->classes.conjugator[product_of(t, f, 3)], true);
        element z = product_of(t, f + 2, 2);
        if (met[z / 64] >> z % 64 & 1)
            continue;
        met[z / 64] |= (uint64_t)1 << z % 64;
        f[0] = f[1] = factors_for(t, z, false);
        buffer_add(product_of(t, f, 2) == class.least ? out : &others, &z, sizeof z);
        count++;
    }
    element roots = (element)elements_in(out).count;
    buffer_add(out, others.data, others.size);
    buffer_add(out, &roots, sizeof roots);
    out->failed |= !met || others.failed;
    free(met);
    buffer_clear(&others);
    return !out->failed;
}

look_up_outcome look_up_solutions(buffer *solutions, listed_target *t, short_equation q,
                                  size_t most)
{
    bool square = q.is_inverse[0] == q.is_inverse[1];
    factors g_inverse[] = {factors_for(t, q.g, true), factors_for(t, q.f, false)};
    element v = product_of(t, g_inverse, 1 + square);
    element w = square ? v : q.f;
    uint32_t class = t->classes.of[w];
    buffer *kept = &t->centralizers[class];
    buffer_reset(solutions);
    if (t->classes.of[v] != class)
        return LOOK_UP_DONE;
    if (!square && t->target->elements.order / t->classes.items[class].size > most)
        return LOOK_UP_TOO_MANY;
    if (kept->failed || (!kept->size && !list_centralizer(kept, t, t->classes.items[class])))
        return LOOK_UP_NO_MEMORY;
    element_list z = elements_in(kept);
    z.count = square ? z.items[z.count - 1] : z.count - 1;
    if (z.count > most)
        return LOOK_UP_TOO_MANY;
    /* For the first term y: it takes v = G^-1 to the least of its class, and that to F. Or y F is a
     * square root of v = G^-1 F. */
    bool back = q.is_inverse[0];
    factors y[4];
    y[back ? 3 : 0] = factors_for(t, t->classes.conjugator[v], !back);
    y[back ? 1 : 2] = factors_for(t, t->classes.conjugator[w], back);
    y[back ? 0 : 3] = factors_for(t, square ? q.f : 0, !back);
    for (size_t i = 0; i < z.count; i++) {
        y[back ? 2 : 1] = factors_for(t, z.items[i], back);
        element x = product_of(t, y, 4);
        buffer_push(solutions, &x, sizeof x);
    }
    sort_elements(solutions);
    return solutions->failed ? LOOK_UP_NO_MEMORY : LOOK_UP_DONE;
}

#include "core/search/images/targets/listed_target.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

enum {
    USES_BEFORE_LISTING = 4,
    MOST_UNSPLIT_BYTES = 256 << 10,
    MOST_BYTES = 128 << 20, /* past which no more seconds are listed */
    FEW_TO_SORT = 24
};

/* Writes the multiples of `step`, each with its inverse. */
static void write_permutations(uint8_t *out, const listed_target *t, element step, size_t count,
                               point *images)
{
    size_t width = t->points.width;
    bool is_wide = sieve_is_wide(&t->points);
    for (size_t i = 0; i < count; i++, out += 2 * width) {
        numbering_permutation(&t->target->elements, images, (element)i * step);
        for (size_t v = 0; v < width >> is_wide; v++) {
            size_t image = v < t->points.degree ? (size_t)images[v] : v;
            sieve_set_image(out, v, image, is_wide);
            sieve_set_image(out + width, image, v, is_wide);
        }
    }
}

/* An element is the product of its low digits and its high ones, so two short lists give them all.
 */
static bool list_permutations(listed_target *t)
{
    const numbering *n = &t->target->elements;
    size_t width = sieve_width(n->degree);
    uint32_t split = n->order;
    for (int k = 0; 2 * width * n->order > MOST_UNSPLIT_BYTES && k < n->length; k++)
        if (n->levels[k].weight + n->order / n->levels[k].weight < split + n->order / split)
            split = n->levels[k].weight;
    size_t highs = split < n->order ? n->order / split : 0;
    t->bytes = (2 * width * (split + highs) + 63) / 64 * 64;
    uint8_t *low = aligned_alloc(64, t->bytes);
    point *images = malloc(n->degree * sizeof *images);
    t->points = (point_set){n->degree, width, low, n->base, n->length};
    t->permutations = (permutation_list){low, NULL, split, ((uint64_t)1 << 44) / split + 1};
    bool ok = low && images;
    if (ok) {
        t->permutations.high = highs ? low + 2 * width * split : NULL;
        write_permutations(low, t, 1, split, images);
        write_permutations(low + 2 * width * split, t, split, highs, images);
    }
    free(images);
    return ok;
}

listed_target *listed_target_new(target *opened)
{
    listed_target *t = calloc(1, sizeof *t);
    if (!t) {
        target_close(opened);
        return NULL;
    }
    t->target = opened;
    if (list_permutations(t) && fixer_all(&t->all, opened) &&
        fixer_leaders(&t->leaders, &t->all, opened, &t->memory) &&
        (t->firsts = calloc(elements_in(&t->leaders).count, sizeof *t->firsts))) {
        t->bytes += 4 * (size_t)opened->elements.order;
        return t;
    }
    listed_target_free(t);
    return NULL;
}

void listed_target_free(listed_target *t)
{
    if (!t)
        return;
    for (size_t i = 0; t->firsts && i < elements_in(&t->leaders).count; i++) {
        fixer_clear(&t->firsts[i].fixer);
        buffer_clear(&t->firsts[i].seconds);
    }
    for (size_t i = 0; t->centralizers && i < t->classes.count; i++)
        buffer_clear(&t->centralizers[i]);
    free(t->firsts);
    free(t->centralizers);
    free(t->by_class);
    free(t->class_starts);
    free((void *)t->permutations.low);
    classes_clear(&t->classes);
    buffer_clear(&t->leaders);
    fixer_clear(&t->all);
    fixer_memory_clear(&t->memory);
    target_close(t->target);
    free(t);
}

size_t element_list_seek(element_list list, element e)
{
    size_t first = 0;
    for (size_t end = list.count; first < end;) {
        size_t middle = (first + end) / 2;
        if (list.items[middle] < e)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

const first_image *listed_target_first(listed_target *t, element leader, bool needed)
{
    first_image *f = &t->firsts[element_list_seek(elements_in(&t->leaders), leader)];
    if (!f->fixer.order && !fixer_fix(&f->fixer, &t->all, t->target, leader, &t->memory)) {
        fixer_clear(&f->fixer);
        return NULL;
    }
    if (!f->seconds.size && (needed || ++f->uses > USES_BEFORE_LISTING) && t->bytes < MOST_BYTES) {
        if (!fixer_leaders(&f->seconds, &f->fixer, t->target, &t->memory)) {
            buffer_clear(&f->seconds);
            return NULL;
        }
        t->bytes += f->seconds.capacity;
    }
    return f;
}

bool listed_target_classify(listed_target *t)
{
    const numbering *n = &t->target->elements;
    if (t->classes.of)
        return t->centralizers;
    if (!classes_find(&t->classes, n, t->target->generators, t->target->generator_count) ||
        !(t->by_class = malloc(n->order * sizeof *t->by_class)) ||
        !(t->class_starts = malloc(t->classes.count * sizeof *t->class_starts)))
        return false;
    for (uint32_t c = 0, end = 0; c < t->classes.count; c++)
        t->class_starts[c] = end += t->classes.items[c].size;
    for (element e = n->order; e-- > 0;)
        t->by_class[--t->class_starts[t->classes.of[e]]] = e;
    t->bytes += 3 * sizeof(element) * n->order;
    return (t->centralizers = calloc(t->classes.count, sizeof *t->centralizers));
}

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

static element product_of(const numbering *n, element a, element b, element c)
{
    return numbering_product(n, numbering_product(n, a, b), c);
}

/* A random element, divided by the one that is kept for the same conjugate, is a random element of
 * the centralizer; and its order is known. The square roots come first, and their number last. */
static bool list_centralizer(buffer *out, const listed_target *t, conjugacy_class class)
{
    const numbering *n = &t->target->elements;
    uint64_t *met = calloc(n->order / 64 + 1, sizeof *met);
    buffer others = {0};
    rng random = {0};
    for (uint32_t count = 0; met && count < n->order / class.size;) {
        element e = rng_below(&random, n->order);
        element image = product_of(n, numbering_inverse(n, e), class.least, e);
        element z = numbering_product(n, e, numbering_inverse(n, t->classes.conjugator[image]));
        if (met[z / 64] >> z % 64 & 1)
            continue;
        met[z / 64] |= (uint64_t)1 << z % 64;
        buffer_add(numbering_product(n, z, z) == class.least ? out : &others, &z, sizeof z);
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

bool listed_target_solve(buffer *solutions, listed_target *t, element f, element g, bool square,
                         bool inverse)
{
    const numbering *n = &t->target->elements;
    element w = square ? numbering_product(n, g, f) : f;
    uint32_t class = t->classes.of[w];
    buffer_reset(solutions);
    if (!square && t->classes.of[g] != class)
        return true;
    buffer *kept = &t->centralizers[class];
    if (kept->failed || (!kept->size && !list_centralizer(kept, t, t->classes.items[class])))
        return false;
    element_list z = elements_in(kept);
    z.count = square ? z.items[z.count - 1] : z.count - 1;
    if (!z.count)
        return true;
    /* y f is a square root of w; or y takes g to the least of the class, and that to f. */
    element before = numbering_inverse(n, t->classes.conjugator[square ? w : g]);
    element after = t->classes.conjugator[w];
    after = square ? numbering_product(n, after, numbering_inverse(n, f)) : after;
    for (size_t i = 0; i < z.count; i++) {
        element y = product_of(n, before, z.items[i], after);
        y = inverse ? numbering_inverse(n, y) : y;
        buffer_push(solutions, &y, sizeof y);
    }
    sort_elements(solutions);
    return !solutions->failed;
}

#include "core/search/images/targets/listed_target.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIES_BEFORE_LISTING = 4,
    MOST_UNSPLIT_BYTES = 256 << 10,
    MOST_BYTES = 128 << 20 /* past which no more seconds are listed */
};

typedef struct {
    size_t power;
    buffer elements, leaders; /* empty until they are listed */
} roots;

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
    t->points = (point_set){n->degree, width, low, n->base, n->length, n->order};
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
    const element *g = opened->generators;
    t->is_nonabelian =
        opened->generator_count > 1 && numbering_product(&opened->elements, g[0], g[1]) !=
                                           numbering_product(&opened->elements, g[1], g[0]);
    if (list_permutations(t) && fixer_all(&t->all, opened)) {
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
    for (size_t i = 0; i < t->firsts.size / sizeof(first_image *); i++) {
        first_image *f = ((first_image **)(void *)t->firsts.data)[i];
        fixer_clear(&f->fixer);
        buffer_clear(&f->seconds);
        free(f);
    }
    for (size_t i = 0; i < t->roots.size / sizeof(roots); i++) {
        buffer_clear(&((roots *)(void *)t->roots.data)[i].elements);
        buffer_clear(&((roots *)(void *)t->roots.data)[i].leaders);
    }
    for (size_t i = 0; t->centralizers && i < t->classes.count; i++)
        buffer_clear(&t->centralizers[i]);
    buffer_clear(&t->firsts);
    free(t->centralizers);
    free(t->by_class);
    free(t->class_starts);
    free((void *)t->permutations.low);
    classes_clear(&t->classes);
    buffer_clear(&t->roots);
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

/* Whether the length of each base point's cycle divides the power. */
static bool is_root(const listed_target *t, element e, size_t power)
{
    const permutation_list *list = &t->permutations;
    bool is_wide = sieve_is_wide(&t->points);
    factors f = factors_of(list, e, t->points.width, list->high);
    for (int k = 0; k < t->points.base_length; k++) {
        size_t start = (size_t)t->points.base[k];
        size_t length = 0;
        for (size_t v = start; length == 0 || (v != start && length <= power); length++)
            v = sieve_image(f.high ? f.high : list->low, sieve_image(f.low, v, is_wide), is_wide);
        if (length > power || power % length != 0)
            return false;
    }
    return true;
}

static bool list_roots(roots *r, listed_target *t, bool leaders)
{
    if (!r->power)
        return r->leaders.size || fixer_leaders(&r->leaders, &t->all, t->target, &t->memory);
    if (!r->elements.size) {
        for (element e = 0; e < t->target->elements.order; e++)
            if (is_root(t, e, r->power))
                buffer_push(&r->elements, &e, sizeof e);
        t->bytes += r->elements.capacity;
    }
    element_list all = elements_in(&r->elements);
    return !r->elements.failed &&
           (!leaders || r->leaders.size ||
            fixer_leaders_among(&r->leaders, &t->all, t->target, all.items, all.count, &t->memory));
}

element_list listed_target_roots(listed_target *t, size_t power, bool leaders)
{
    power = power ? common_divisor(power, t->target->elements.order) : 0;
    size_t i = 0;
    while (i < t->roots.size / sizeof(roots) && ((roots *)(void *)t->roots.data)[i].power != power)
        i++;
    if (i == t->roots.size / sizeof(roots))
        buffer_add(&t->roots, &(roots){power}, sizeof(roots));
    roots *r = t->roots.failed ? NULL : (roots *)(void *)t->roots.data + i;
    if (!r || !list_roots(r, t, leaders) || r->leaders.failed)
        return (element_list){0};
    return elements_in(leaders ? &r->leaders : &r->elements);
}

static first_image *find_first(listed_target *t, element leader)
{
    first_image **all = (first_image **)(void *)t->firsts.data;
    for (size_t i = 0; i < t->firsts.size / sizeof(first_image *); i++)
        if (all[i]->leader == leader)
            return all[i];
    first_image *f =
        buffer_reserve(&t->firsts, sizeof(first_image *)) ? calloc(1, sizeof *f) : NULL;
    if (f) {
        f->leader = leader;
        buffer_add(&t->firsts, (const void *)&f, sizeof(first_image *));
    }
    return f;
}

first_image *listed_target_first(listed_target *t, element leader, bool needed)
{
    first_image *f = find_first(t, leader);
    if (!f)
        return NULL;
    if (!f->fixer.order && !fixer_fix(&f->fixer, &t->all, t->target, leader, &t->memory)) {
        fixer_clear(&f->fixer);
        return NULL;
    }
    if (!f->seconds.size &&
        (needed || f->tried >= TRIES_BEFORE_LISTING * (uint64_t)t->target->elements.order) &&
        t->bytes < MOST_BYTES) {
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

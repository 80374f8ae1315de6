/* Each element has a colour that any isomorphism keeps. Images of the first few generators are
 * tried by walking the subgroup that those generate: they must give a homomorphism on it that keeps
 * colours. The identity's colour is its own, so such a map is one to one. */
#include "core/finite/targets/isomorphism.h"

#include "core/base/rng.h"
#include "core/finite/classes.h"

#include <stdlib.h>
#include <string.h>

enum { REFINEMENTS = 3, MOST_STEPS = 1000000000 };

typedef struct {
    const target *from, *to;
    uint32_t *from_colour, *to_colour;
    /* The elements of `from`, as they are met by taking in one generator after another. */
    element *met;
    uint32_t *next; /* the place in `met` of a place times each generator */
    uint32_t sizes[NUMBERING_MAX_LEVELS + 1]; /* of the subgroup of the first so many */
    element *map;                             /* the image of each place */
    element images[NUMBERING_MAX_LEVELS];
    int64_t steps;
} isomorphism_search;

/* A class takes in the colours of its p-th power and of its p-th roots. */
static void refine(uint64_t *colour, const class_list *classes, const numbering *n, uint32_t p)
{
    uint64_t *roots = colour + classes->count;
    uint64_t *power = roots + classes->count;
    for (size_t c = 0; c < classes->count; c++)
        power[c] = classes->of[numbering_power(n, classes->items[c].least, p)];
    for (int round = 0; round < REFINEMENTS; round++) {
        memset(roots, 0, classes->count * sizeof *roots);
        for (size_t c = 0; c < classes->count; c++) {
            roots[power[c]] += rng_mix(colour[c], 1);
            roots[c] += rng_mix(colour[power[c]], 2);
        }
        for (size_t c = 0; c < classes->count; c++)
            colour[c] = rng_mix(colour[c], roots[c]);
    }
}

/* An array to free, or NULL. */
static uint32_t *colours_of(const target *t)
{
    const numbering *n = &t->elements;
    class_list classes;
    bool ok = classes_find(&classes, n, t->generators, t->generator_count);
    uint64_t *colour = ok ? calloc(3 * classes.count, sizeof *colour) : NULL;
    uint32_t *of = colour ? classes.of : NULL;
    for (size_t c = 0; of && c < classes.count; c++)
        colour[c] = (uint64_t)classes.items[c].size << 32 | classes.items[c].order;
    for (uint32_t p = 2, rest = n->order; of && rest > 1; p++) {
        if (rest % p == 0)
            refine(colour, &classes, n, p);
        while (rest % p == 0)
            rest /= p;
    }
    for (element e = 1; of && e < n->order; e++)
        of[e] = (uint32_t)colour[of[e]] | 1;
    classes.of = of ? NULL : classes.of;
    classes_clear(&classes);
    free(colour);
    return of;
}

static void list_subgroups(isomorphism_search *s)
{
    const target *t = s->from;
    uint32_t *place = memset(s->map, 0xff, t->elements.order * sizeof *place);
    uint32_t size = s->sizes[0] = 1;
    place[0] = 0;
    for (size_t level = 0; level < t->generator_count; s->sizes[++level] = size) {
        for (uint32_t v = 0; v < size; v++) {
            for (size_t i = v < s->sizes[level] ? level : 0; i <= level; i++) {
                element e = numbering_product(&t->elements, s->met[v], t->generators[i]);
                if (place[e] == UINT32_MAX)
                    s->met[place[e] = size++] = e;
                s->next[v * t->generator_count + i] = place[e];
            }
        }
    }
}

static bool start(isomorphism_search *s, const target *from, const target *to)
{
    size_t order = from->elements.order;
    *s = (isomorphism_search){from, to, colours_of(from)};
    s->to_colour = from == to ? s->from_colour : colours_of(to);
    s->met = calloc((2 + from->generator_count) * order, sizeof *s->met);
    if (!s->from_colour || !s->to_colour || !s->met)
        return false;
    s->map = s->met + order;
    s->next = s->map + order;
    list_subgroups(s);
    return true;
}

static void finish(isomorphism_search *s)
{
    if (s->from != s->to)
        free(s->to_colour);
    free(s->from_colour);
    free(s->met);
}

/* Extends the map, which is set on the subgroup before this level, by one generator's image. */
static bool extends(isomorphism_search *s, size_t level, element image)
{
    s->steps++;
    if (s->to_colour[image] != s->from_colour[s->from->generators[level]])
        return false;
    s->images[level] = image;
    for (uint32_t v = 0, size = s->sizes[level]; v < size; v++) {
        for (size_t i = v < s->sizes[level] ? level : 0; i <= level; i++, s->steps++) {
            uint32_t u = s->next[v * s->from->generator_count + i];
            element e = numbering_product(&s->to->elements, s->map[v], s->images[i]);
            if (u == size && s->to_colour[e] == s->from_colour[s->met[u]])
                s->map[size++] = e;
            else if (u == size || s->map[u] != e)
                return false;
        }
    }
    return true;
}

static bool completes(isomorphism_search *s, size_t level)
{
    if (level == s->from->generator_count)
        return true;
    for (element e = 0; e < s->to->elements.order && s->steps < MOST_STEPS; e++)
        if (extends(s, level, e) && completes(s, level + 1))
            return true;
    return false;
}

/* Keeps the map as an automorphism, and joins the orbits that it joins. */
static void keep(buffer *found, point *orbits, const isomorphism_search *s)
{
    size_t order = s->from->elements.order;
    point *image = (point *)buffer_reserve(found, order * sizeof *image);
    for (size_t v = 0; image && v < order; v++)
        partition_join(orbits, (point)s->met[v], image[s->met[v]] = (point)s->map[v]);
    found->size += image ? order * sizeof *image : 0;
}

static void keep_inner(buffer *found, point *orbits, isomorphism_search *s)
{
    const numbering *n = &s->from->elements;
    const element *generators = s->from->generators;
    for (size_t j = 0; j < s->from->generator_count; j++) {
        element inverse = numbering_inverse(n, generators[j]);
        for (size_t i = 0; i < s->from->generator_count; i++)
            extends(
                s, i,
                numbering_product(n, numbering_product(n, inverse, generators[i]), generators[j]));
        keep(found, orbits, s);
    }
}

/* Those that fix one more generator are known. Returns the size of this one's orbit. An element
 * that is not the least of its orbit fares as that one did. */
static uint64_t find_level(buffer *found, point *orbits, isomorphism_search *s, size_t level)
{
    point own = (point)s->from->generators[level];
    point order = (point)s->from->elements.order;
    if (level == 0)
        keep_inner(found, orbits, s);
    for (uint32_t v = 0; v < s->sizes[level]; v++)
        s->map[v] = s->met[v];
    memcpy(s->images, s->from->generators, sizeof s->images);
    for (point e = 0; e < order && s->steps < MOST_STEPS; e++)
        if (orbits[e] == e && e != partition_find(orbits, own) && extends(s, level, (element)e) &&
            completes(s, level + 1))
            keep(found, orbits, s);
    uint64_t size = 0;
    for (point e = 0; e < order; e++)
        size += partition_find(orbits, e) == partition_find(orbits, own);
    return size;
}

stallings_status isomorphism_find_all(target *t)
{
    size_t order = t->elements.order;
    isomorphism_search s;
    point *orbits = points_in_order(calloc(order, sizeof *orbits), order);
    buffer found = {.failed = !start(&s, t, t) || !orbits};
    int64_t count = 1;
    bool too_many = false;
    for (size_t level = t->generator_count; !found.failed && !too_many && level-- > 0;)
        too_many = __builtin_mul_overflow(count, find_level(&found, orbits, &s, level), &count);
    t->automorphisms =
        (permutation_group){order, found.size / (order * sizeof(point)), (point *)found.data};
    t->automorphism_count = (uint64_t)count;
    t->on_elements = true;
    finish(&s);
    free(orbits);
    if (found.failed)
        return STALLINGS_NO_MEMORY;
    return too_many || s.steps >= MOST_STEPS ? STALLINGS_LIMIT : STALLINGS_OK;
}

stallings_status isomorphism_exists(bool *exists, const target *from, const target *to)
{
    *exists = false;
    if (from->elements.order != to->elements.order)
        return STALLINGS_OK;
    isomorphism_search s;
    bool ok = start(&s, from, to);
    uint64_t difference = 0;
    for (element e = 0; ok && e < to->elements.order; e++)
        difference += rng_mix(0, s.from_colour[e]) - rng_mix(0, s.to_colour[e]);
    *exists = ok && !difference && completes(&s, 0);
    finish(&s);
    return !ok ? STALLINGS_NO_MEMORY : s.steps >= MOST_STEPS ? STALLINGS_LIMIT : STALLINGS_OK;
}

#include "core/search/images/symmetric/pair_list.h"

#include <stdlib.h>
#include <string.h>

/* ---- Cycle types ---- */

static cycle_type standard_form(const int *cycles, int degree)
{
    cycle_type type = {.degree = degree};
    int start = 1;
    type.size = (uint32_t)image_group_symmetric(degree).order;
    for (int points = 1; points <= degree; points++) {
        for (int n = 1; n <= points; n++) {
            if (n * cycles[n] != points)
                continue;
            for (int i = 1; i <= cycles[n]; i++)
                type.size /= (uint32_t)(n * i);
            type.first_cycles |= 1U << start;
            type.is_odd ^= n % 2 == 0 && cycles[n] % 2 == 1;
            for (int i = 0; i < points; i++) {
                int image = start + i - i % n + (i + 1) % n;
                type.a.b[0][start + i] = (uint8_t)image;
                type.a.b[1][image] = (uint8_t)(start + i);
                type.length[start + i] = (uint8_t)n;
            }
            start += points;
        }
    }
    orbits none;
    orbits_start(&none, degree);
    orbits_refine(&type.cycles, &none, type.a.b[0]);
    type.shape = cycle_shape(type.a.b[0], degree);
    return type;
}

/* Appends each way to make up `left` points with cycles no longer than `longest`. */
static cycle_type *list_types(cycle_type *out, int *cycles, int degree, int left, int longest)
{
    if (left == 0)
        *out++ = standard_form(cycles, degree);
    for (int n = left < longest ? left : longest; n > 0; n--) {
        cycles[n]++;
        out = list_types(out, cycles, degree, left - n, n);
        cycles[n]--;
    }
    return out;
}

/* The even ones come first, so that the elements of either sign are consecutive. */
static int compare_types(const void *left, const void *right)
{
    const cycle_type *a = left;
    const cycle_type *b = right;
    return a->is_odd != b->is_odd ? a->is_odd - b->is_odd : a->shape > b->shape ? -1 : 1;
}

/* ---- Choosing b ---- */

typedef struct {
    const cycle_type *type;
    const invertible *arrangements;
    uint8_t order[PERMUTATION_LANES];
    pair_batch batch;       /* whose choices are being made, or followed */
    int fixed;              /* the number of those */
    buffer *batches;        /* if set, they are listed here, and no pair is made */
    invertible *even, *odd; /* the ends of two runs that grow towards each other */
} chooser;

/* The points of the cycles met so far. */
typedef struct {
    int count;
    uint32_t free;    /* those that are no image yet */
    uint32_t entries; /* the first point of the next cycle of each length */
} met_points;

static inline met_points meet_cycle(chooser *c, met_points met, int entry)
{
    int length = c->type->length[entry];
    for (int i = 0; i < length; i++)
        c->order[met.count++] = (uint8_t)(entry + i);
    met.free |= ((1U << length) - 1) << entry;
    met.entries ^= 1U << entry | (uint32_t)(c->type->length[entry + length] == length)
                                     << (entry + length);
    return met;
}

static invertible with_inverse(const uint8_t *p, int degree)
{
    uint8_t both[2][PERMUTATION_LANES] = {0};
    for (int v = 1; v <= degree; v++) {
        both[0][v] = p[v];
        both[1][p[v]] = (uint8_t)v;
    }
    invertible x;
    memcpy(&x, both, sizeof x);
    return x;
}

/* Heap's method, from the identity and no turns: the permutations are even and odd in turn, and the
 * first r! move only the first r points. False after the last. */
static bool next_arrangement(uint8_t *p, int *turns, int degree)
{
    int i = 1;
    for (; i < degree && turns[i] == i; i++)
        turns[i] = 0;
    if (i == degree)
        return false;
    int other = 1 + (i % 2 ? turns[i] : 0);
    uint8_t moved = p[other];
    p[other] = p[i + 1];
    p[i + 1] = moved;
    turns[i]++;
    return true;
}

static void list_arrangements(invertible *out)
{
    int turns[PAIRS_OPEN_POINTS] = {0};
    uint8_t p[] = {0, 1, 2, 3, 4, 5, 6};
    do
        *out++ = with_inverse(p, PAIRS_OPEN_POINTS);
    while (next_arrangement(p, turns, PAIRS_OPEN_POINTS));
}

/* The number of lanes up to each that are empty, in the empty lanes of the degree; 0 elsewhere.
 * `points` gets the inverse of that. */
static inline permutation number_gaps(permutation *points, permutation p, int degree)
{
    permutation places = {0};
    *points = places;
    uint8_t place = 0;
    for (uint32_t gaps = unknown_lanes(p) & ((2U << degree) - 2); gaps; gaps &= gaps - 1) {
        uint8_t v = (uint8_t)__builtin_ctz(gaps);
        places |= in_lane(v, ++place);
        *points |= in_lane(place, v);
    }
    return places;
}

/* Completes b in every way, with `left` images to choose. */
SHUFFLING static void complete_freely(chooser *c, const invertible *partial, int left)
{
    static const int ways[PAIRS_OPEN_POINTS + 1] = {1, 1, 2, 6, 24, 120, 720};
    permutation sources;
    permutation targets;
    permutation source_places = number_gaps(&sources, partial->b[0], c->type->degree);
    permutation target_places = number_gaps(&targets, partial->b[1], c->type->degree);
    bool odd = is_odd(partial->b[0] | then(source_places, targets), c->type->degree);
    for (const invertible *a = c->arrangements; a < c->arrangements + ways[left]; a++, odd = !odd)
        *(odd ? --c->odd : c->even++) =
            (invertible){{partial->b[0] | then(then(source_places, a->b[0]), targets),
                          partial->b[1] | then(then(target_places, a->b[1]), sources)}};
}

static void choose(chooser *c, int step, met_points met, const invertible *partial)
{
    int degree = c->type->degree;
    if (c->batches && step == c->fixed) {
        buffer_add(c->batches, &c->batch, sizeof c->batch);
        return;
    }
    /* A last fixed point of `a` can be entered in only one way, like the points already met. */
    if (step >= c->fixed && met.count >= degree - 1) {
        complete_freely(c, partial, degree - step);
        return;
    }
    if (step == met.count)
        met = meet_cycle(c, met, __builtin_ctz(met.entries));
    uint32_t images =
        step < c->fixed && !c->batches ? 1U << c->batch.choices[step] : met.free | met.entries;
    for (; images; images &= images - 1) {
        uint8_t image = (uint8_t)__builtin_ctz(images);
        met_points next = met.free >> image & 1 ? met : meet_cycle(c, met, image);
        next.free ^= 1U << image;
        if (step < c->fixed)
            c->batch.choices[step] = image;
        choose(c, step + 1, next,
               &(invertible){{partial->b[0] | in_lane(c->order[step], image),
                              partial->b[1] | in_lane(image, c->order[step])}});
    }
}

static void start_choosing(chooser *c)
{
    c->fixed = c->type->degree > PAIRS_OPEN_POINTS ? c->type->degree - PAIRS_OPEN_POINTS : 0;
    choose(c, 0, (met_points){.entries = c->type->first_cycles}, &(invertible){0});
}

/* ---- The list ---- */

const pairs_of_degree *pair_list_open(pair_list *list, int degree)
{
    pairs_of_degree *d = &list->degrees[degree];
    if (!d->types && (d->types = malloc(PAIRS_MOST_TYPES * sizeof *d->types))) {
        const cycle_type *end =
            list_types(d->types, (int[PAIRS_MAX_DEGREE + 1]){0}, degree, degree, degree);
        d->type_count = (int)(end - d->types);
        qsort(d->types, (size_t)d->type_count, sizeof *d->types, compare_types);
        d->types->first_element = 0;
        for (cycle_type *type = d->types + 1; type < end; type++)
            type->first_element = type[-1].first_element + type[-1].size;
    }
    return d->types ? d : NULL;
}

size_t pair_list_batches(cycle_type *type)
{
    if (!type->batches.size)
        start_choosing(&(chooser){type, .batches = &type->batches});
    return type->batches.failed ? 0 : type->batches.size / sizeof(pair_batch);
}

static pair_batch *batch_at(const cycle_type *type, size_t batch)
{
    return (pair_batch *)(void *)type->batches.data + batch;
}

static void drop_repeats(pair_batch *batch, const cycle_type *type)
{
    uint16_t count = 0;
    uint16_t even = 0;
    for (int i = 0; i < batch->count; i++) {
        if (orbits_keep(&type->cycles, batch->pairs[i].b[0])) {
            batch->pairs[count++] = batch->pairs[i];
            even = i < batch->even ? count : even;
        }
    }
    batch->count = count;
    batch->even = even;
    batch->has_repeats = false;
}

pair_batch pair_list_get(pair_list *list, const cycle_type *type, size_t batch)
{
    int degree = type->degree;
    pair_batch *kept = batch_at(type, batch);
    if (kept->pairs)
        return *kept;
    if (!list->arrangements[0].b[0][1])
        list_arrangements(list->arrangements);
    invertible *end = list->latest + PAIRS_IN_A_BATCH;
    chooser c = {type, list->arrangements, .batch = *kept, .even = list->latest, .odd = end};
    start_choosing(&c);
    memmove(c.even, c.odd, (size_t)(end - c.odd) * sizeof(invertible));
    c.batch.pairs = list->latest;
    c.batch.even = (uint16_t)(c.even - list->latest);
    c.batch.count = (uint16_t)(c.batch.even + (end - c.odd));
    c.batch.has_repeats = true;
    if (list->room < sizeof list->latest + sizeof(invertible) || degree > PAIRS_MOST_KEPT_DEGREE)
        return c.batch;
    drop_repeats(&c.batch, c.type);
    size_t bytes = (c.batch.count + 1U) * sizeof(invertible);
    invertible *copy = malloc(bytes);
    if (copy) {
        list->room -= bytes;
        *kept = c.batch;
        kept->pairs = memcpy(copy, list->latest, c.batch.count * sizeof(invertible));
    }
    return c.batch;
}

static void write_elements(invertible *out, const pairs_of_degree *d, int degree)
{
    uint32_t written[PAIRS_MOST_TYPES] = {0};
    int turns[MOST_WRITTEN_DEGREE + 1] = {0};
    uint8_t p[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    do {
        invertible x = with_inverse(p, degree);
        uint64_t shape = cycle_shape(x.b[0], degree);
        int t = 0;
        while (d->types[t].shape != shape)
            t++;
        out[d->types[t].first_element + written[t]++] = x;
    } while (next_arrangement(p, turns, degree));
}

const invertible *pair_list_elements(pair_list *list, int degree)
{
    pairs_of_degree *d = &list->degrees[degree];
    const cycle_type *last = &d->types[d->type_count - 1];
    if (!d->elements &&
        (d->elements = malloc((last->first_element + last->size) * sizeof *d->elements)))
        write_elements(d->elements, d, degree);
    return d->elements;
}

void pair_list_clear(pair_list *list)
{
    for (int degree = 0; degree <= PAIRS_MAX_DEGREE; degree++) {
        pairs_of_degree *d = &list->degrees[degree];
        for (int t = 0; t < d->type_count; t++) {
            for (size_t i = 0; i < d->types[t].batches.size / sizeof(pair_batch); i++)
                free(batch_at(&d->types[t], i)->pairs);
            buffer_clear(&d->types[t].batches);
        }
        free(d->types);
        free(d->elements);
        *d = (pairs_of_degree){0};
    }
}

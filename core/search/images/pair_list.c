#include "core/search/images/pair_list.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TYPES = 77 }; /* the partitions of PAIRS_MAX_DEGREE */

/* ---- Cycle types ---- */

static cycle_type standard_form(const int *cycles, int degree)
{
    cycle_type type = {.degree = degree};
    int start = 1;
    for (int points = 1; points <= degree; points++) {
        for (int n = 1; n <= points; n++) {
            if (n * cycles[n] != points)
                continue;
            type.first_cycles |= 1U << start;
            type.is_odd ^= n % 2 == 0 && cycles[n] % 2 == 1;
            for (int i = 0; i < points; i++) {
                int image = start + i - i % n + (i + 1) % n;
                type.a[0][start + i] = (uint8_t)image;
                type.a[1][image] = (uint8_t)(start + i);
                type.length[start + i] = (uint8_t)n;
            }
            start += points;
        }
    }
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

/* ---- Codes ---- */

/* An orbit as it is read from one point. The code says of each point, in the order met, where b
 * takes it: to which point met so far, or into a new cycle of what length. */
typedef struct {
    uint8_t points[PERMUTATION_LANES], code[PERMUTATION_LANES];
    int size;
} reading;

/* Reads from `root`. With `rival`, stops at the first difference from its code, and returns that.
 */
static inline int read_orbit(reading *r, const cycle_type *type, const uint8_t *b, int root,
                             const reading *rival)
{
    uint8_t place[PERMUTATION_LANES] = {0};
    int size = 0;
    for (int i = 0, entry = root; entry || i < size; i++) {
        for (; entry && !place[entry]; entry = type->a[0][entry]) {
            r->points[size] = (uint8_t)entry;
            place[entry] = (uint8_t)++size;
        }
        int image = b[r->points[i]];
        entry = place[image] ? 0 : image;
        r->code[i] =
            place[image] ? place[image] : (uint8_t)(PERMUTATION_LANES + type->length[image]);
        if (rival && r->code[i] != rival->code[i])
            return r->code[i] - rival->code[i];
    }
    r->size = size;
    return 0;
}

/* Compares each orbit with the readings from all points like its root, in it and in later orbits.
 * False if one is less. `leader` may be NULL. */
static inline bool is_least(uint16_t *leader, const cycle_type *type, const uint8_t *b)
{
    for (uint32_t left = (2U << type->degree) - 2; left;) {
        int root = __builtin_ctz(left);
        reading own = {0};
        reading other = {0};
        read_orbit(&own, type, b, root, NULL);
        uint32_t alike =
            left & (left - 1) & agreeing(type->length, (permutation){0} + type->length[root]);
        for (; alike; alike &= alike - 1) {
            int order = read_orbit(&other, type, b, __builtin_ctz(alike), &own);
            if (order < 0)
                return false;
            if (order == 0 && leader)
                leader[__builtin_ctz(alike)] |= (uint16_t)(1U << root);
        }
        for (int i = 0; i < own.size; i++)
            left &= ~(1U << own.points[i]);
    }
    return true;
}

void pair_find_leaders(uint16_t leader[PERMUTATION_LANES], const cycle_type *type, permutation b)
{
    uint8_t images[PERMUTATION_LANES];
    memcpy(images, &b, sizeof images);
    memset(leader, 0, PERMUTATION_LANES * sizeof *leader);
    is_least(leader, type, images);
}

bool pair_is_least(const cycle_type *type, permutation b)
{
    uint8_t images[PERMUTATION_LANES];
    memcpy(images, &b, sizeof images);
    return is_least(NULL, type, images);
}

/* ---- Choosing b ---- */

typedef struct {
    const cycle_type *type;
    const pair *arrangements;
    uint8_t order[PERMUTATION_LANES];
    pair_batch batch; /* whose choices are being made, or followed */
    int fixed;        /* the number of those */
    buffer *batches;  /* if set, they are listed here, and no pair is made */
    pair *even, *odd; /* the ends of two runs that grow towards each other */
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

/* The permutations of the points 1 to PAIRS_OPEN_POINTS, by Heap's method: they are even and odd in
 * turn, and the first r! move only the first r points. */
static void list_arrangements(pair *out)
{
    int turns[PAIRS_OPEN_POINTS] = {0};
    permutation p = identity(PAIRS_OPEN_POINTS);
    for (int i = 1; i < PAIRS_OPEN_POINTS; out++) {
        *out = (pair){{p}};
        for (int v = 1; v <= PAIRS_OPEN_POINTS; v++)
            out->b[1][p[v]] = (uint8_t)v;
        for (i = 1; i < PAIRS_OPEN_POINTS && turns[i] == i; i++)
            turns[i] = 0;
        if (i < PAIRS_OPEN_POINTS) {
            int other = 1 + (i % 2 ? turns[i] : 0);
            uint8_t moved = p[other];
            p[other] = p[i + 1];
            p[i + 1] = moved;
            turns[i]++;
        }
    }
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

static inline bool is_odd(permutation p, int degree)
{
    uint32_t taken = 0;
    uint32_t inversions = 0;
    for (int v = 1; v <= degree; v++) {
        inversions ^= taken >> p[v];
        taken |= 1U << p[v];
    }
    return __builtin_parity(inversions);
}

/* Completes b in every way, with `left` images to choose. */
SHUFFLING static void complete_freely(chooser *c, const pair *partial, int left)
{
    static const int ways[PAIRS_OPEN_POINTS + 1] = {1, 1, 2, 6, 24, 120, 720};
    permutation sources;
    permutation targets;
    permutation source_places = number_gaps(&sources, partial->b[0], c->type->degree);
    permutation target_places = number_gaps(&targets, partial->b[1], c->type->degree);
    bool odd = is_odd(partial->b[0] | then(source_places, targets), c->type->degree);
    for (const pair *a = c->arrangements; a < c->arrangements + ways[left]; a++, odd = !odd)
        *(odd ? --c->odd : c->even++) =
            (pair){{partial->b[0] | then(then(source_places, a->b[0]), targets),
                    partial->b[1] | then(then(target_places, a->b[1]), sources)}};
}

static void choose(chooser *c, int step, met_points met, const pair *partial)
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
               &(pair){{partial->b[0] | in_lane(c->order[step], image),
                        partial->b[1] | in_lane(image, c->order[step])}});
    }
}

static void start_choosing(chooser *c)
{
    c->fixed = c->type->degree > PAIRS_OPEN_POINTS ? c->type->degree - PAIRS_OPEN_POINTS : 0;
    choose(c, 0, (met_points){.entries = c->type->first_cycles}, &(pair){0});
}

/* ---- The list ---- */

static pair_batch *batch_at(const pair_list *list, int degree, size_t batch)
{
    return (pair_batch *)(void *)list->degrees[degree].batches.data + batch;
}

size_t pair_list_batches(pair_list *list, int degree)
{
    pairs_of_degree *d = &list->degrees[degree];
    if (!d->types && (d->types = malloc(MOST_TYPES * sizeof *d->types))) {
        const cycle_type *end =
            list_types(d->types, (int[PAIRS_MAX_DEGREE + 1]){0}, degree, degree, degree);
        for (const cycle_type *type = d->types; type < end; type++)
            start_choosing(
                &(chooser){type, .batch.type = (uint8_t)(type - d->types), .batches = &d->batches});
    }
    return d->batches.failed ? 0 : d->batches.size / sizeof(pair_batch);
}

const cycle_type *pair_list_type(const pair_list *list, int degree, size_t batch)
{
    return &list->degrees[degree].types[batch_at(list, degree, batch)->type];
}

static void drop_repeats(pair_batch *batch, const cycle_type *type)
{
    uint16_t count = 0;
    uint16_t even = 0;
    for (int i = 0; i < batch->count; i++) {
        if (pair_is_least(type, batch->pairs[i].b[0])) {
            batch->pairs[count++] = batch->pairs[i];
            even = i < batch->even ? count : even;
        }
    }
    batch->count = count;
    batch->even = even;
    batch->has_repeats = false;
}

pair_batch pair_list_get(pair_list *list, int degree, size_t batch)
{
    pair_batch *kept = batch_at(list, degree, batch);
    if (kept->pairs)
        return *kept;
    if (!list->arrangements[0].b[0][1])
        list_arrangements(list->arrangements);
    pair *end = list->latest + PAIRS_IN_A_BATCH;
    chooser c = {pair_list_type(list, degree, batch), list->arrangements, .batch = *kept,
                 .even = list->latest, .odd = end};
    start_choosing(&c);
    memmove(c.even, c.odd, (size_t)(end - c.odd) * sizeof(pair));
    c.batch.pairs = list->latest;
    c.batch.even = (uint16_t)(c.even - list->latest);
    c.batch.count = (uint16_t)(c.batch.even + (end - c.odd));
    c.batch.has_repeats = true;
    if (list->room < sizeof list->latest + sizeof(pair) || degree > PAIRS_MOST_KEPT_DEGREE)
        return c.batch;
    drop_repeats(&c.batch, c.type);
    size_t bytes = (c.batch.count + 1U) * sizeof(pair);
    pair *copy = malloc(bytes);
    if (copy) {
        list->room -= bytes;
        *kept = c.batch;
        kept->pairs = memcpy(copy, list->latest, c.batch.count * sizeof(pair));
    }
    return c.batch;
}

void pair_list_clear(pair_list *list)
{
    for (int degree = 0; degree <= PAIRS_MAX_DEGREE; degree++) {
        pairs_of_degree *d = &list->degrees[degree];
        for (size_t i = 0; i < d->batches.size / sizeof(pair_batch); i++)
            free(batch_at(list, degree, i)->pairs);
        free(d->types);
        buffer_clear(&d->batches);
        d->types = NULL;
    }
}

#include "core/group/cosets/todd_coxeter.h"

#include "core/group/cosets/deduction.h"
#include "core/group/cosets/reach.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_ROOM = 1 << 10,
    WORK_BETWEEN_REPORTS = 1 << 20,
    LONG_POWER = 32,
    MARKED_POWERS = 32,
};
static int KR, KC, KP, KF;

typedef struct {
    deducer d;
    reach reach;
    coset traced; /* the cosets before it have all their entries, and close every relator */
    coset filled; /* the cosets before it have all their entries */
    uint32_t *closed;
    int64_t defined, peak, owed, by_gap, by_fill;
    uint64_t next_report;
    uint32_t next_lookahead;
    stallings_status status;
    stallings_error *error;
} enumeration;

static inline bool is_live(const enumeration *e, coset c)
{
    return !e->d.table.entries[c + MERGED_INTO];
}

static inline bool is_full(const enumeration *e)
{
    return e->d.table.end == e->d.table.room;
}

static void report(enumeration *e)
{
    e->next_report = e->d.work + WORK_BETWEEN_REPORTS;
    if (!e->status && e->d.no_memory)
        e->status = error_no_memory(e->error);
    if (!e->status)
        e->status = reach_report(&e->reach, e->d.table.alive, e->defined, e->error);
}

/* Draws the consequences of the new entries. False once the enumeration has failed. */
static inline bool settle(enumeration *e)
{
    do {
        if (e->d.pending_count)
            deducer_run(&e->d, e->next_report);
        if (e->d.work >= e->next_report || e->d.no_memory)
            report(e);
    } while (e->d.pending_count && !e->status);
    return !e->status;
}

static inline coset define(enumeration *e, coset from, table_step step)
{
    coset to = coset_table_add(&e->d.table);
    deducer_set(&e->d, from, step, to);
    e->defined++;
    e->d.work += e->d.table.width;
    if (e->d.table.alive > e->peak)
        e->peak = e->d.table.alive;
    return to;
}

static inline void define_entry(enumeration *e, coset from, uint32_t x)
{
    define(e, from, (table_step){(column)x, e->d.table.inverse[x]});
}

/* Closes the gap with new cosets. False if the table fills first. */
static bool fill_gap(enumeration *e, word_gap g)
{
    do {
        if (is_full(e))
            return false;
        define(e, g.from, *g.at);
        g = gap_narrow(e->d.table.entries, g);
    } while (!deducer_close(&e->d, g));
    return true;
}

static inline bool close_word(enumeration *e, coset c, const table_step *steps, uint32_t length,
                              bool defining)
{
    word_gap g = gap_narrow(e->d.table.entries, (word_gap){steps, steps + length, c, c});
    e->d.work += length;
    return deducer_close(&e->d, g) || (defining && fill_gap(e, g));
}

static uint32_t gcd(uint32_t a, uint32_t b)
{
    return b ? gcd(b, a % b) : a;
}

static bool close_power(enumeration *e, coset c, const table_word *w, uint32_t mark, bool defining)
{
    const coset_table *t = &e->d.table;
    if (e->closed[c / t->width] & mark)
        return true;
    uint32_t length = 0;
    word_gap g = {.from = c};
    do {
        e->closed[g.from / t->width] |= defining ? 0 : mark;
        g = gap_narrow(t->entries, (word_gap){w->steps, w->steps + w->period, g.from, NO_COSET});
        length += w->period;
    } while (g.at == g.end && g.from != c && length < w->length);
    length = g.at == g.end && g.from == c ? gcd(w->length, length) : w->length;
    if (!close_word(e, c, w->steps, length, defining))
        return false;
    c = deducer_find(&e->d, c);
    for (uint32_t i = 0; i < length && !e->d.no_memory; i += w->period) {
        e->closed[c / t->width] |= mark;
        c = gap_narrow(t->entries, (word_gap){w->steps, w->steps + w->period, c, NO_COSET}).from;
    }
    return true;
}

static bool is_marked_power(const relator_set *s, size_t i)
{
    const table_word *w = &s->relators[i];
    return w->length >= LONG_POWER && w->length >= 4 * w->period && s->count - i <= MARKED_POWERS;
}

static inline bool trace(enumeration *e, coset c, size_t first, bool defining)
{
    const relator_set *s = &e->d.relators;
    for (size_t i = first; i < s->count && is_live(e, c); i++) {
        const table_word *w = &s->relators[i];
        bool closed = e->closed && is_marked_power(s, i)
                          ? close_power(e, c, w, 1U << (s->count - 1 - i), defining)
                          : close_word(e, c, w->steps, w->length, defining);
        if (!settle(e) || (defining && !closed))
            return false;
    }
    return true;
}

static bool fill(enumeration *e, coset c)
{
    for (uint32_t x = 1; x < e->d.table.width && is_live(e, c); x++) {
        if (e->d.table.entries[c + x])
            continue;
        if (is_full(e))
            return false;
        define_entry(e, c, x);
        if (!settle(e))
            return false;
    }
    return true;
}

static void reset_marks(enumeration *e)
{
    const relator_set *s = &e->d.relators;
    free(e->closed);
    e->closed = NULL;
    for (size_t i = 0; i < s->count && !e->closed; i++)
        if (is_marked_power(s, i))
            e->closed = calloc(e->d.table.room / e->d.table.width, sizeof *e->closed);
}

static void look_ahead(enumeration *e)
{
    const coset_table *t = &e->d.table;
    size_t first = e->d.dropped ? 0 : e->d.relators.short_count;
    e->d.dropped = 0;
    if (first == e->d.relators.count)
        return;
    reset_marks(e);
    for (coset c = e->traced; c < t->end && trace(e, c, first, false); c += t->width)
        continue;
    reset_marks(e);
}

static void out_of_reach(enumeration *e)
{
    e->status = error_set(e->error, STALLINGS_OUT_OF_REACH,
                          "the index is infinite or out of reach: the enumeration passed %" PRId64
                          " cosets, %s",
                          e->reach.most, e->reach.because);
}

static bool grow(enumeration *e, int64_t wanted)
{
    coset_table *t = &e->d.table;
    int64_t room = reach_allow(&e->reach, wanted);
    if (!coset_table_reserve(t, (uint32_t)room))
        e->status =
            error_set(e->error, STALLINGS_NO_MEMORY,
                      "the index is infinite or out of reach: memory ran out at %" PRIu32 " cosets",
                      t->alive);
    else if (room - coset_table_count(t) <= room / 64)
        out_of_reach(e);
    return !e->status;
}

static void make_room(enumeration *e)
{
    coset_table *t = &e->d.table;
    if (t->alive >= e->next_lookahead || t->alive > e->reach.most - e->reach.most / 8) {
        look_ahead(e);
        e->next_lookahead = t->alive + t->alive / 2;
    }
    if (e->status)
        return;
    if (coset_table_count(t) - t->alive > t->alive / 16 ||
        coset_table_count(t) + coset_table_count(t) / 2 + FIRST_ROOM >= e->reach.most) {
        coset_table_compact(t, (coset *const[]){&e->traced, &e->filled}, 2);
        e->d.gaps_read = e->d.gaps_written;
    }
    int64_t wanted = (int64_t)coset_table_count(t) + t->alive / 3 + FIRST_ROOM;
    int64_t room = t->room / t->width - 1;
    if (grow(e, wanted > room ? wanted : room))
        reset_marks(e);
}

static bool define_at_gap(enumeration *e)
{
    deducer *d = &e->d;
    if (d->gaps_written - d->gaps_read >= GAPS_KEPT)
        d->gaps_read = d->gaps_written - GAPS_KEPT + 1;
    while (d->gaps_read != d->gaps_written) {
        table_entry gap = d->gaps[d->gaps_read++ % GAPS_KEPT];
        if (is_live(e, gap.from) && !d->table.entries[gap.from + gap.x]) {
            define_entry(e, gap.from, gap.x);
            return true;
        }
    }
    return false;
}

static bool define_first(enumeration *e)
{
    const coset_table *t = &e->d.table;
    for (; e->filled < t->end; e->filled += t->width) {
        for (uint32_t x = 1; x < t->width && is_live(e, e->filled); x++) {
            if (!t->entries[e->filled + x]) {
                define_entry(e, e->filled, x);
                return true;
            }
        }
    }
    return false;
}

static void run(enumeration *e)
{
    coset_table *t = &e->d.table;
    while (e->traced < t->end && !e->status) {
        if (e->d.dropped > t->alive / 8)
            look_ahead(e);
        if (e->owed > 0 && e->filled < t->end) {
            if (is_full(e)) {
                make_room(e);
                continue;
            }
            if (e->by_gap * KC < e->by_fill * KP && define_at_gap(e))
                e->by_gap++;
            else if (define_first(e))
                e->by_fill++;
            e->owed -= KR;
            settle(e);
            continue;
        }
        int64_t before = e->defined;
        if (trace(e, e->traced, 0, true) && fill(e, e->traced))
            e->traced += t->width;
        else if (!e->status)
            make_room(e);
        e->owed += (e->defined - before) * KF;
    }
}

static void copy_graph(enumeration *e, coset *image, const stallings_subgroup *h)
{
    coset_table *t = &e->d.table;
    image[0] = coset_table_add(t);
    for (vertex v = 0; v < h->vertices; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1] && settle(e); arc++) {
            column x = t->column_of[h->label[arc]];
            table_step step = {x, t->inverse[x]};
            coset from = deducer_find(&e->d, image[v]);
            coset *to = &image[h->target[arc]];
            if (*to)
                deducer_join(&e->d, from, step, deducer_find(&e->d, *to));
            else if (t->entries[from + x])
                *to = t->entries[from + x];
            else if (!is_full(e) || grow(e, 2 * (int64_t)coset_table_count(t)))
                *to = define(e, from, step);
        }
    }
    settle(e);
}

stallings_status todd_coxeter(coset_table *table, const stallings_subgroup *h,
                              const stallings_words *relators, const stallings_limits *limits,
                              stallings_error *error)
{
    KR = atoi(getenv("KR") ?: "1");
    KF = atoi(getenv("KF") ?: "1");
    KC = atoi(getenv("KC") ?: "1");
    KP = atoi(getenv("KP") ?: "1");
    enumeration e = {.error = error, .defined = 1};
    size_t coset_size = 16 + 12 * (size_t)h->ambient_rank;
    e.status = reach_init(&e.reach, limits, h->ambient_rank, coset_size, error);
    coset *image = calloc((size_t)h->vertices, sizeof *image);
    if (!e.status && !(image && deducer_init(&e.d, relators)))
        e.status = error_no_memory(error);
    if (!e.status && grow(&e, FIRST_ROOM))
        copy_graph(&e, image, h);
    free(image);
    e.traced = e.filled = e.d.table.width;
    if (!e.status) {
        reset_marks(&e);
        run(&e);
    }
    if (getenv("STATS"))
        fprintf(stderr, "%ld %ld\n", e.peak, e.defined);
    if (!e.status) {
        coset_table_compact(&e.d.table, NULL, 0);
        *table = e.d.table;
        e.d.table = (coset_table){0};
    }
    deducer_clear(&e.d);
    free(e.closed);
    return e.status;
}

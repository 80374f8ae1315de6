/* Tracing whole relators. Two things keep it from being the cost of an enumeration: relators that
 * are closed already are found for several cosets side by side, so that their cache misses overlap;
 * and a long power is traced once for each cycle, not from each coset on it. */
#include "core/group/cosets/tracing.h"

#include "core/base/divisors.h"

#include <stdlib.h>

enum {
    WORK_BETWEEN_REPORTS = 1 << 20,
    BATCH = 8, /* the bits in an entry of `open` */
    LONGEST_BATCHED = 128,
    SHORTEST_MARKED = 33,
    LEAST_MARKED_EXPONENT = 4,
    MOST_MARKED = 32
};

bool enumeration_settle(enumeration *e)
{
    do {
        deducer_run(&e->d, e->next_report);
        if (!e->status && e->d.no_memory)
            e->status = error_no_memory(e->error);
        if (!e->status && e->d.work >= e->next_report) {
            e->next_report = e->d.work + WORK_BETWEEN_REPORTS;
            e->status = reach_report(&e->reach, e->d.table.alive, e->defined, e->error);
        }
    } while (e->d.pending_count && !e->status);
    return !e->status;
}

/* The number, from 1, of relator i's bit among a coset's marks; or 0. */
static uint32_t mark_of(const relator_set *s, size_t i)
{
    const table_word *w = &s->relators[i];
    bool is_long_power =
        w->length >= SHORTEST_MARKED && w->length / LEAST_MARKED_EXPONENT >= w->period;
    return is_long_power && s->count - i <= MOST_MARKED ? (uint32_t)(s->count - i) : 0;
}

static uint8_t *mark_byte(const enumeration *e, coset c, uint32_t mark)
{
    return &e->marks[c / e->d.table.width * e->mark_bytes + (mark - 1) / 8];
}

static uint8_t mark_bit(uint32_t mark)
{
    return (uint8_t)(1U << (mark - 1) % 8);
}

/* Marks only save time, so there is no harm if there is no memory for them. */
void enumeration_forget(enumeration *e)
{
    const relator_set *s = &e->d.relators;
    e->batch = NO_COSET;
    free(e->marks);
    e->mark_bytes = 0;
    for (size_t i = 0; i < s->count && !e->mark_bytes; i++)
        e->mark_bytes = (mark_of(s, i) + 7) / 8;
    e->marks = e->mark_bytes ? calloc(e->d.table.room / e->d.table.width, e->mark_bytes) : NULL;
}

static uint8_t open_bits(const coset *entries, const coset start[BATCH], const table_word *w)
{
    size_t at[BATCH];
#pragma GCC unroll 8
    for (int j = 0; j < BATCH; j++)
        at[j] = start[j];
    for (uint32_t i = 0; i < w->length; i++) {
        const coset *images = entries + w->steps[i].forth;
#pragma GCC unroll 8
        for (int j = 0; j < BATCH; j++)
            at[j] = images[at[j]];
    }
    unsigned open = 0;
#pragma GCC unroll 8
    for (int j = 0; j < BATCH; j++)
        open |= (unsigned)((at[j] != start[j]) | (at[j] == NO_COSET)) << j;
    return (uint8_t)open;
}

/* The bit for c in `open`. A relator that is closed at a coset stays closed. */
static unsigned batch_bit(enumeration *e, coset c, size_t first)
{
    const coset_table *t = &e->d.table;
    const relator_set *s = &e->d.relators;
    if (e->batch && c >= e->batch && c - e->batch < BATCH * t->width)
        return 1U << (c - e->batch) / t->width;
    coset start[BATCH];
    e->batch = c;
    for (int j = 0; j < BATCH; j++, c += t->width)
        start[j] = c < t->end && enumeration_is_live(e, c) ? c : NO_COSET;
    for (size_t i = first; i < s->count; i++) {
        const table_word *w = &s->relators[i];
        bool batched = w->length <= LONGEST_BATCHED && !mark_of(s, i);
        e->open[i] = batched ? open_bits(t->entries, start, w) : UINT8_MAX;
        e->d.work += batched ? 2 * w->length : 1;
    }
    return 1;
}

/* Whether the word's first `length` letters now close at c. */
static inline bool close_word(enumeration *e, coset c, const table_word *w, uint32_t length,
                              bool defining)
{
    const word_gap loop = {w->steps, w->steps + length, c, c};
    word_gap g = loop;
    e->d.work += length;
    for (;;) {
        g = gap_narrow(e->d.table.entries, g);
        if (deducer_close(&e->d, loop, g))
            return true;
        if (!defining || enumeration_is_full(e))
            return false;
        enumeration_define(e, g.from, g.at->forth);
    }
}

/* Where the power's root, or its inverse, leads from c; perhaps to NO_COSET. */
static coset follow_root(enumeration *e, coset c, const table_word *w, bool backward)
{
    e->d.work += w->period;
    for (uint32_t i = 0; i < w->period; i++)
        c = e->d.table
                .entries[c + (backward ? w->steps[w->period - 1 - i].back : w->steps[i].forth)];
    return c;
}

/* How much of the power needs tracing from c: all of it, unless a lesser power already returns.
 * That one has a weight of its own, so with weights it serves only if nothing is left to close. */
static uint32_t telling_length(enumeration *e, coset c, const table_word *w)
{
    coset at = c;
    for (uint32_t length = w->period; at && length < w->length; length += w->period)
        if ((at = follow_root(e, at, w, false)) == c)
            return e->d.table.weights && w->length % length ? w->length
                                                            : (uint32_t)gcd(w->length, length);
    return w->length;
}

/* Marks the cosets that powers of the root lead to from c, both ways. Where the power has closed
 * they are its cycle. Where it has not, which marks only for a lookahead, they share its gap. */
static void mark_powers(enumeration *e, coset c, const table_word *w, uint32_t mark)
{
    *mark_byte(e, c, mark) |= mark_bit(mark);
    for (int backward = 0; backward < 2; backward++) {
        coset at = c;
        for (uint32_t length = w->period; length < w->length; length += w->period) {
            at = follow_root(e, at, w, backward);
            if (!at || at == c)
                break;
            *mark_byte(e, at, mark) |= mark_bit(mark);
        }
        if (at)
            return;
    }
}

static bool close_power(enumeration *e, coset c, const table_word *w, uint32_t mark, bool defining)
{
    if (*mark_byte(e, c, mark) & mark_bit(mark))
        return true;
    bool closed = close_word(e, c, w, telling_length(e, c, w), defining);
    if (closed || !defining)
        mark_powers(e, deducer_find(&e->d, c), w, mark);
    return closed;
}

static inline bool trace(enumeration *e, coset c, size_t first, bool defining)
{
    const relator_set *s = &e->d.relators;
    if (!enumeration_is_live(e, c))
        return true;
    unsigned bit = batch_bit(e, c, first);
    for (size_t i = first; i < s->count; i++) {
        if (!(e->open[i] & bit))
            continue;
        const table_word *w = &s->relators[i];
        uint32_t mark = e->marks ? mark_of(s, i) : 0;
        bool closed =
            mark ? close_power(e, c, w, mark, defining) : close_word(e, c, w, w->length, defining);
        if (e->d.pending_count && !enumeration_settle(e))
            return false;
        if (defining && !closed)
            return false;
        if (!enumeration_is_live(e, c))
            break;
    }
    return enumeration_settle(e);
}

bool enumeration_complete(enumeration *e, coset c)
{
    if (!trace(e, c, 0, true))
        return false;
    for (uint32_t x = 1; x < e->d.table.width && enumeration_is_live(e, c); x++) {
        if (e->d.table.entries[c + x])
            continue;
        if (enumeration_is_full(e))
            return false;
        enumeration_define(e, c, x);
        if (!enumeration_settle(e))
            return false;
    }
    return true;
}

void enumeration_look_ahead(enumeration *e, coset c, size_t first)
{
    enumeration_forget(e);
    while (c < e->d.table.end && trace(e, c, first, false))
        c += e->d.table.width;
    enumeration_forget(e);
}

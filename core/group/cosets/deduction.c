/* Coincidences and deductions. */
#include "core/group/cosets/deduction.h"

#include <stdlib.h>

/* Following every new entry through every rotation finds all consequences at once, at a cost that
 * grows faster than the relator's length. Past these it costs more than the cosets that it saves.
 */
enum { LONGEST_SHORT = 32, MOST_ROTATIONS_TO_A_COLUMN = 512 };

enum { PREFETCHED = 8 };

static bool rotate_short_relators(relator_set *s, uint32_t width)
{
    size_t n = 0;
    for (size_t rotations = 0; n < s->count && s->relators[n].length <= LONGEST_SHORT &&
                               rotations <= (size_t)MOST_ROTATIONS_TO_A_COLUMN * width;)
        rotations += 2 * (size_t)s->relators[n++].period;
    return relator_set_rotate(s, n, width);
}

bool deducer_init(deducer *d, const stallings_words *relators)
{
    *d = (deducer){0};
    bool involution[STALLINGS_MAX_RANK] = {false};
    relator_set_find_involutions(involution, relators);
    d->pending = malloc(MOST_PENDING * sizeof *d->pending);
    return d->pending && coset_table_init(&d->table, relators->ambient_rank, involution) &&
           relator_set_init(&d->relators, relators, d->table.column_of) &&
           rotate_short_relators(&d->relators, d->table.width);
}

void deducer_clear(deducer *d)
{
    coset_table_clear(&d->table);
    relator_set_clear(&d->relators);
    free(d->pending);
    free(d->merged);
    *d = (deducer){0};
}

/* What follows is compiled with weights and without. */
#define TWICE __attribute__((always_inline)) static inline

/* Adds to *weight that of the way there. */
TWICE coset find(coset_table *t, coset c, uint32_t *weight, bool weighs)
{
    coset *entries = t->entries;
    for (coset up; (up = entries[c + MERGED_INTO]); c = up) {
        if (entries[up + MERGED_INTO]) {
            if (weighs)
                t->weights[c] = weight_sum(t, t->weights[c], t->weights[up]);
            up = entries[c + MERGED_INTO] = entries[up + MERGED_INTO];
        }
        if (weighs)
            *weight = weight_sum(t, *weight, t->weights[c]);
    }
    return c;
}

coset deducer_find(deducer *d, coset c)
{
    return find(&d->table, c, &(uint32_t){0}, d->table.weights != NULL);
}

static bool grow_queue(deducer *d)
{
    size_t room = 2 * d->merged_room + GAPS_KEPT;
    coset *merged = realloc(d->merged, room * sizeof *merged);
    if (merged) {
        d->merged = merged;
        d->merged_room = room;
    }
    d->no_memory = d->no_memory || !merged;
    return merged != NULL;
}

/* `a` is live. */
TWICE void merge(deducer *d, coset a, coset b, uint32_t weight, bool weighs)
{
    b = find(&d->table, b, &weight, weighs);
    if (a == b || (d->merged_count == d->merged_room && !grow_queue(d)))
        return;
    coset greater = a < b ? b : a;
    d->table.entries[greater + MERGED_INTO] = a < b ? a : b;
    if (weighs)
        d->table.weights[greater] = a < b ? weight_difference(&d->table, 0, weight) : weight;
    d->merged[d->merged_count++] = greater;
    d->table.alive--;
}

TWICE void join_or_merge(deducer *d, coset from, table_step step, coset to, uint32_t weight,
                         bool weighs)
{
    const coset_table *t = &d->table;
    coset ahead = from + step.forth;
    coset behind = to + step.back;
    if (t->entries[ahead])
        merge(d, to, t->entries[ahead],
              weighs ? weight_difference(t, t->weights[ahead], weight) : 0, weighs);
    else if (t->entries[behind])
        merge(d, from, t->entries[behind], weighs ? weight_sum(t, t->weights[behind], weight) : 0,
              weighs);
    else
        deducer_set(d, from, step, to, weight);
}

/* A large collapse would wait for memory at each coset, but the queue shows which come next. */
static inline void prefetch_merged(const deducer *d, size_t i)
{
    const coset *entries = d->table.entries;
    if (i + 2 * PREFETCHED >= d->merged_count)
        return;
    __builtin_prefetch(entries + d->merged[i + 2 * PREFETCHED]);
    for (uint32_t x = 0; x < d->table.width; x++)
        __builtin_prefetch(entries + entries[d->merged[i + PREFETCHED] + x]);
}

TWICE void move_entries(deducer *d, bool weighs)
{
    coset_table *t = &d->table;
    coset *entries = t->entries;
    uint32_t width = t->width;
    for (size_t i = 0; i < d->merged_count; i++) {
        coset c = d->merged[i];
        prefetch_merged(d, i);
        for (uint32_t x = 1; x < width; x++) {
            coset next = entries[c + x];
            if (!next)
                continue;
            table_step step = {(column)x, t->inverse[x]};
            entries[next + step.back] = NO_COSET;
            uint32_t before = 0;
            uint32_t after = weighs ? t->weights[c + x] : 0;
            coset from = find(t, c, &before, weighs);
            coset to = find(t, next, &after, weighs);
            join_or_merge(d, from, step, to, weight_difference(t, after, before), weighs);
        }
    }
    d->work += d->merged_count * width;
    d->merged_count = 0;
}

static void drain_merged(deducer *d)
{
    if (d->table.weights)
        move_entries(d, true);
    else
        move_entries(d, false);
}

void deducer_identify(deducer *d, coset a, coset b, uint32_t weight)
{
    merge(d, a, b, weight, d->table.weights != NULL);
    drain_merged(d);
}

void deducer_join(deducer *d, coset from, table_step step, coset to, uint32_t weight)
{
    join_or_merge(d, from, step, to, weight, d->table.weights != NULL);
    drain_merged(d);
}

uint32_t gap_weight(const coset_table *t, word_gap loop, const table_step *at,
                    const table_step *end)
{
    uint32_t ahead = 0;
    uint32_t behind = 0;
    for (; loop.at < at; loop.from = t->entries[loop.from + loop.at++->forth])
        ahead = weight_sum(t, ahead, t->weights[loop.from + loop.at->forth]);
    for (; loop.end > end; loop.to = t->entries[loop.to + (--loop.end)->back])
        behind = weight_sum(t, behind, t->weights[loop.to + loop.end[-1].back]);
    return weight_difference(t, behind, ahead);
}

/* Kept out of the loop over rotations, which then has all it needs in registers. */
__attribute__((noinline)) static void close_loop(deducer *d, coset from, const table_word *w)
{
    word_gap loop = {w->steps, w->steps + w->length, from, from};
    deducer_close(d, loop, gap_narrow(d->table.entries, loop));
}

/* Every closed path through the entry, in either direction, is one of its column's rotations. */
static inline void follow_entry(deducer *d, table_entry e)
{
    const coset *entries = d->table.entries;
    const table_word *w = d->relators.rotations + d->relators.first[e.x];
    const table_word *end = d->relators.rotations + d->relators.first[e.x + 1];
    d->work += 4 * (uint64_t)(end - w);
    if (entries[e.from + MERGED_INTO])
        return;
    uint32_t written = d->gaps_written;
    for (coset to = entries[e.from + e.x]; w < end; w++) {
        word_gap g =
            gap_narrow(entries, (word_gap){w->steps + 1, w->steps + w->length, to, e.from});
        d->gaps[written % GAPS_KEPT] = (table_entry){g.from, g.at->forth};
        written += g.end - g.at == 2;
        if (g.end - g.at > 1 || (g.at == g.end && g.from == g.to))
            continue;
        if (g.at < g.end && !d->table.weights) {
            deducer_set(d, g.from, *g.at, g.to, 0);
            continue;
        }
        close_loop(d, e.from, w);
        if (entries[e.from + MERGED_INTO])
            break;
        to = entries[e.from + e.x];
    }
    d->gaps_written = written;
}

void deducer_run(deducer *d, uint64_t until)
{
    while (d->pending_count > 0 && d->work < until && !d->no_memory)
        follow_entry(d, d->pending[--d->pending_count]);
}

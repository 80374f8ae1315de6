/* Coincidences and deductions. */
#include "core/group/cosets/deduction.h"

#include <stdlib.h>

/* Following every new entry through every rotation finds all consequences at once, at a cost that
 * grows faster than the relator's length. Past these it costs more than the cosets that it saves.
 */
enum { LONGEST_SHORT = 32, MOST_LETTERS_IN_ROTATIONS = 256, MOST_ROTATIONS_TO_A_COLUMN = 512 };

static bool is_short(const table_word *w)
{
    return w->length <= LONGEST_SHORT && w->length * w->period <= MOST_LETTERS_IN_ROTATIONS;
}

static int compare_relators(const void *left, const void *right)
{
    int sign = is_short(right) - is_short(left);
    return sign ? sign : table_word_compare(left, right);
}

static bool rotate_short_relators(relator_set *s, uint32_t width)
{
    qsort(s->relators, s->count, sizeof *s->relators, compare_relators);
    size_t n = 0;
    for (size_t rotations = 0; n < s->count && is_short(&s->relators[n]) &&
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

static inline coset find(coset *entries, coset c)
{
    for (coset up; (up = entries[c + MERGED_INTO]); c = up)
        if (entries[up + MERGED_INTO])
            up = entries[c + MERGED_INTO] = entries[up + MERGED_INTO];
    return c;
}

coset deducer_find(deducer *d, coset c)
{
    return find(d->table.entries, c);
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
static inline void merge(deducer *d, coset a, coset b)
{
    b = find(d->table.entries, b);
    if (a == b || (d->merged_count == d->merged_room && !grow_queue(d)))
        return;
    coset greater = a < b ? b : a;
    d->table.entries[greater + MERGED_INTO] = a < b ? a : b;
    d->merged[d->merged_count++] = greater;
    d->table.alive--;
}

static inline void join_or_merge(deducer *d, coset from, table_step step, coset to)
{
    const coset *entries = d->table.entries;
    if (entries[from + step.forth])
        merge(d, to, entries[from + step.forth]);
    else if (entries[to + step.back])
        merge(d, from, entries[to + step.back]);
    else
        deducer_set(d, from, step, to);
}

static void move_entries(deducer *d)
{
    coset *entries = d->table.entries;
    uint32_t width = d->table.width;
    for (size_t i = 0; i < d->merged_count; i++) {
        coset c = d->merged[i];
        for (uint32_t x = 1; x < width; x++) {
            coset next = entries[c + x];
            if (!next)
                continue;
            table_step step = {(column)x, d->table.inverse[x]};
            entries[next + step.back] = NO_COSET;
            join_or_merge(d, find(entries, c), step, find(entries, next));
        }
    }
    d->work += d->merged_count * width;
    d->merged_count = 0;
}

void deducer_identify(deducer *d, coset a, coset b)
{
    merge(d, a, b);
    move_entries(d);
}

void deducer_join(deducer *d, coset from, table_step step, coset to)
{
    join_or_merge(d, from, step, to);
    move_entries(d);
}

/* Every closed path through the entry, in either direction, is one of its column's rotations. */
static inline void follow_entry(deducer *d, table_entry e)
{
    const coset *entries = d->table.entries;
    const table_word *w = d->relators.rotations + d->relators.first[e.x];
    const table_word *end = d->relators.rotations + d->relators.first[e.x + 1];
    d->work += 4 * (uint64_t)(end - w);
    for (; w < end && !entries[e.from + MERGED_INTO]; w++) {
        word_gap g = {w->steps + 1, w->steps + w->length, entries[e.from + e.x], e.from};
        g = gap_narrow(entries, g);
        d->gaps[d->gaps_written % GAPS_KEPT] = (table_entry){g.from, g.at->forth};
        d->gaps_written += g.end - g.at == 2;
        deducer_close(d, g);
    }
}

void deducer_run(deducer *d, uint64_t until)
{
    while (d->pending_count > 0 && d->work < until && !d->no_memory)
        follow_entry(d, d->pending[--d->pending_count]);
}

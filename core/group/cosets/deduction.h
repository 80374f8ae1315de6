/* What follows from the entries of a coset table and the relators, with no coset defined: new
 * entries, and cosets that coincide. This is folding, on a dense table whose entries are kept
 * pointing at live cosets. See Holt, Eick and O'Brien, Handbook of Computational Group Theory, 5.1
 * to 5.3. */
#ifndef CORE_GROUP_COSETS_DEDUCTION_H
#define CORE_GROUP_COSETS_DEDUCTION_H

#include "core/group/cosets/relator_set.h"
#include "core/group/cosets/table.h"

enum { MOST_PENDING = 1 << 16, GAPS_KEPT = 256 };

typedef struct {
    coset from;
    uint32_t x; /* a column */
} table_entry;

typedef struct {
    coset_table table;
    relator_set relators;

    /* New entries whose consequences are still to be drawn. Those that do not fit are counted. */
    table_entry *pending;
    uint32_t pending_count;
    uint64_t dropped;

    /* The latest entries at which one new coset would close a relator: a ring. */
    table_entry gaps[GAPS_KEPT];
    uint32_t gaps_written, gaps_read;

    coset *merged; /* a queue of the cosets whose entries are still to be moved */
    size_t merged_count, merged_room;
    bool no_memory; /* it sticks, and the table then means nothing */
    uint64_t work;  /* about the letters traced */
} deducer;

/* An empty table for the relators' group. False when memory runs out; clearing is then allowed. */
bool deducer_init(deducer *d, const stallings_words *relators);
void deducer_clear(deducer *d);

/* The live coset that c is now. */
coset deducer_find(deducer *d, coset c);

/* A weight is that of the step from the first coset to the second, and 0 in a table with none. */

/* Makes two live cosets one, and so all others that must then be. The lesser of each pair stays. */
void deducer_identify(deducer *d, coset a, coset b, uint32_t weight);

/* Sets an entry and its inverse, which are both empty. */
static inline void deducer_set(deducer *d, coset from, table_step step, coset to, uint32_t weight)
{
    d->table.entries[from + step.forth] = to;
    d->table.entries[to + step.back] = from;
    if (d->table.weights) {
        d->table.weights[from + step.forth] = weight;
        d->table.weights[to + step.back] = weight_difference(&d->table, 0, weight);
    }
    if (d->pending_count < MOST_PENDING)
        d->pending[d->pending_count++] = (table_entry){from, step.forth};
    else
        d->dropped++;
}

/* As deducer_set, for live cosets whose entries may be anything. */
void deducer_join(deducer *d, coset from, table_step step, coset to, uint32_t weight);

/* The part of a word that the table does not yet have: its steps from `at` to before `end` must
 * lead from one coset to the other. */
typedef struct {
    const table_step *at, *end;
    coset from, to;
} word_gap;

/* Follows the table into the gap from both its ends. */
static inline word_gap gap_narrow(const coset *entries, word_gap g)
{
    size_t from = g.from;
    size_t to = g.to;
    for (size_t next; g.at < g.end && (next = (entries + g.at->forth)[from]); g.at++)
        from = next;
    for (size_t next; g.at < g.end && (next = (entries + g.end[-1].back)[to]); g.end--)
        to = next;
    g.from = (coset)from;
    g.to = (coset)to;
    return g;
}

/* What the gap that is left of a loop must weigh, for the loop to weigh nothing. */
uint32_t gap_weight(const coset_table *t, word_gap loop, const table_step *at,
                    const table_step *end);

/* Closes the narrowed gap of a relator's loop, unless it needs new cosets. Returns whether it did.
 */
static inline bool deducer_close(deducer *d, word_gap loop, word_gap g)
{
    if (g.end - g.at > 1)
        return false;
    if (g.at == g.end && g.from == g.to)
        return true;
    uint32_t weight = d->table.weights ? gap_weight(&d->table, loop, g.at, g.end) : 0;
    if (g.at < g.end)
        deducer_set(d, g.from, *g.at, g.to, weight);
    else
        deducer_identify(d, g.from, g.to, weight);
    return true;
}

/* Follows pending entries through the short relators until none is left, or `work` is `until`. */
void deducer_run(deducer *d, uint64_t until);

#endif

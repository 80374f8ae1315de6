/* A coset table: for each coset and letter, the coset that the letter leads to, if that is known.
 * It is a folded graph kept densely, which suits one that will have every letter at every vertex.
 * See Holt, Eick and O'Brien, Handbook of Computational Group Theory, chapter 5.
 *
 * A coset is named by the place of its entries, so that a step is one load: entries[c + column]. A
 * generator that is known to be an involution shares one column with its inverse. */
#ifndef CORE_GROUP_COSETS_TABLE_H
#define CORE_GROUP_COSETS_TABLE_H

#include "core/subgroup/graph/graph.h"

typedef uint32_t coset;
typedef uint16_t column;

enum {
    NO_COSET = 0,   /* its entries are all NO_COSET */
    MERGED_INTO = 0 /* the column that is NO_COSET, until the coset is found to be a lesser one */
};

typedef struct {
    int ambient_rank;
    uint32_t width; /* the entries to a coset, and so also the name of the first: the base */
    coset end;      /* the name that the next coset gets */
    coset room;     /* how many entries are allocated */
    uint32_t alive; /* the cosets that were not merged */
    coset *entries;
    column *column_of; /* for each letter */
    column *inverse;   /* for each column */

    /* Beside each entry, or NULL: see weights.h. That of MERGED_INTO is for the empty word. */
    uint32_t *weights;
    uint32_t modulus;
} coset_table;

/* A table with no cosets and no room. `involution` has a flag for each generator, or is NULL. False
 * when memory runs out; clearing is then still allowed. */
bool coset_table_init(coset_table *t, int ambient_rank, const bool *involution);
void coset_table_clear(coset_table *t);

/* The most cosets that a table can name and a graph can hold. */
int64_t coset_table_most(int ambient_rank);

/* Sets the room to that many cosets, no fewer than there are. False, with nothing changed, when
 * memory runs out. Room that stays unused is never touched. */
bool coset_table_reserve(coset_table *t, uint32_t cosets);

static inline uint32_t weight_sum(const coset_table *t, uint32_t a, uint32_t b)
{
    return a + b >= t->modulus ? a + b - t->modulus : a + b;
}

static inline uint32_t weight_difference(const coset_table *t, uint32_t a, uint32_t b)
{
    return a >= b ? a - b : a + t->modulus - b;
}

/* How many cosets there are, merged ones included. */
static inline uint32_t coset_table_count(const coset_table *t)
{
    return t->end / t->width - 1;
}

/* Adds a coset with no entries. There is room for it. */
static inline coset coset_table_add(coset_table *t)
{
    coset c = t->end;
    t->end += t->width;
    t->alive++;
    for (coset *entry = t->entries + c, *end = entry + t->width; entry < end; entry++)
        *entry = NO_COSET;
    return c;
}

/* Drops the merged cosets, to which no other has an entry, and keeps the order of the rest. Each of
 * the `count` places becomes the first coset at or after it, or the end. O(entries). */
void coset_table_compact(coset_table *t, coset *const *places, size_t count);

/* The graph of the cosets that `base` reaches, which have all their entries, or NULL. `normal` is
 * left false. It clears the table, whose memory goes as the graph's is filled. O(entries). */
stallings_subgroup *coset_table_finish(coset_table *t, coset base);

#endif

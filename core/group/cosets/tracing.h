/* An enumeration in progress, and its basic moves: defining a coset, and tracing the relators from
 * one. After each move the table is consistent, and all that the short relators imply is in it. */
#ifndef CORE_GROUP_COSETS_TRACING_H
#define CORE_GROUP_COSETS_TRACING_H

#include "core/group/cosets/deduction.h"
#include "core/group/cosets/reach.h"

typedef struct {
    deducer d;
    reach reach;
    int64_t defined;         /* cosets, in all */
    uint64_t next_report;    /* when the work gets here, the caller hears of it */
    stallings_status status; /* the first failure */
    stallings_error *error;

    /* A few cosets from `batch` on are tested together. For each relator, `open` has a bit for each
     * of them at which it was not yet closed. */
    coset batch;
    uint8_t *open;

    /* For each coset, a bit for each long power that need not be traced from it; or NULL. */
    uint8_t *marks;
    size_t mark_bytes; /* to a coset */
} enumeration;

static inline bool enumeration_is_live(const enumeration *e, coset c)
{
    return !e->d.table.entries[c + MERGED_INTO];
}

static inline bool enumeration_is_full(const enumeration *e)
{
    return e->d.table.end == e->d.table.room;
}

/* A new coset at an empty entry, whose consequences are left pending. The table is not full. */
static inline coset enumeration_define(enumeration *e, coset from, uint32_t x)
{
    coset to = coset_table_add(&e->d.table);
    deducer_set(&e->d, from, (table_step){(column)x, e->d.table.inverse[x]}, to, 0);
    e->defined++;
    e->d.work += e->d.table.width;
    return to;
}

/* Draws the pending consequences, and reports progress. False once the enumeration has failed. */
bool enumeration_settle(enumeration *e);

/* Forgets what is known of cosets by name. Due whenever the table has been compacted or grown. */
void enumeration_forget(enumeration *e);

/* Closes every relator at c and fills its entries, with new cosets where they are needed, unless c
 * is merged first. False if the table fills up, or the enumeration fails. */
bool enumeration_complete(enumeration *e, coset c);

/* Traces the relators from number `first` on at the cosets from c on, and defines nothing. */
void enumeration_look_ahead(enumeration *e, coset c, size_t first);

#endif

/* Totals by group, index and invariants; {0} is an empty one. */
#ifndef CORE_CENSUS_COVER_TALLY_H
#define CORE_CENSUS_COVER_TALLY_H

#include "core/base/bytes.h"
#include "core/base/hash.h"

typedef struct {
    int64_t count;
    int64_t line; /* of the group */
    uint32_t index;
    span invariants; /* the values asked for, with tabs between */
} cover_cell;

typedef struct {
    buffer cells;  /* one after another, as cover_cell_get reads them; it fails for the whole */
    buffer starts; /* of each, as a size_t */
    hash_table table;
} cover_tally;

/* Amortized linear in the invariants. */
void cover_tally_add(cover_tally *t, cover_cell cell);

void cover_cell_put(buffer *out, cover_cell cell);
cover_cell cover_cell_get(reader *in);

/* A hash of all but the count. */
uint64_t cover_cell_hash(cover_cell cell);

void cover_tally_reset(cover_tally *t);
void cover_tally_clear(cover_tally *t);

#endif

/* Totals by rank and index; {0} is an empty one. */
#ifndef CORE_CENSUS_TALLY_H
#define CORE_CENSUS_TALLY_H

#include "core/base/bytes.h"
#include "core/base/hash.h"

typedef struct {
    uint32_t rank;
    uint32_t index; /* or STALLINGS_INFINITE */
    int64_t count;
    int64_t weight; /* the subgroups that the count stands for, in an `index` census; else count */
} tally_cell;

typedef struct {
    tally_cell *cells; /* table.count of them */
    hash_table table;
    int64_t total;
    bool failed; /* memory ran out */
} tally;

/* Amortized O(1). */
void tally_add(tally *t, uint32_t rank, uint32_t index, int64_t count, int64_t weight);

/* The cell of this rank and index; its count is 0 if there is none. O(1). */
tally_cell tally_find(const tally *t, uint32_t rank, uint32_t index);

/* The cells one after another, as tally_cell_get reads them. */
void tally_put(buffer *out, const tally *t);
tally_cell tally_cell_get(reader *in);

void tally_reset(tally *t);
void tally_clear(tally *t);

#endif

#include "core/census/tally.h"

/* The key is the index above the rank. */
static bool is_cell(const void *cells, uint32_t n, const void *key)
{
    const tally_cell *cell = (const tally_cell *)cells + n;
    return ((uint64_t)cell->index << 32 | cell->rank) == *(const uint64_t *)key;
}

/* Ranks and indices come in runs, which this spreads as well as mixing would. */
static uint64_t hash_of(const void *cells, uint32_t n)
{
    const tally_cell *cell = (const tally_cell *)cells + n;
    return 2 * (uint64_t)cell->rank + cell->index;
}

__attribute__((always_inline)) static inline uint32_t find(const tally *t, uint32_t rank,
                                                           uint32_t index)
{
    return hash_find(&t->table, 2 * (uint64_t)rank + index, is_cell, t->cells,
                     &(uint64_t){(uint64_t)index << 32 | rank});
}

/* Apart, so that adding to a cell needs no stack frame. */
__attribute__((noinline)) static void add_cell(tally *t, uint32_t rank, uint32_t index,
                                               int64_t count, int64_t weight)
{
    uint32_t n = t->table.count;
    tally_cell *cells =
        n & (n - 1) ? t->cells : realloc(t->cells, 2 * ((size_t)n + 1) * sizeof *cells);
    if (cells) {
        t->cells = cells;
        cells[n] = (tally_cell){rank, index, count, weight};
    }
    t->failed |= !cells || !hash_add(&t->table, hash_of(cells, n), hash_of, cells);
}

void tally_add(tally *t, uint32_t rank, uint32_t index, int64_t count, int64_t weight)
{
    uint32_t n = find(t, rank, index);
    t->total += count;
    if (n != HASH_NONE) {
        t->cells[n].count += count;
        t->cells[n].weight += weight;
    } else if (count) {
        add_cell(t, rank, index, count, weight);
    }
}

tally_cell tally_find(const tally *t, uint32_t rank, uint32_t index)
{
    uint32_t n = find(t, rank, index);
    return n == HASH_NONE ? (tally_cell){0} : t->cells[n];
}

void tally_put(buffer *out, const tally *t)
{
    for (uint32_t n = 0; n < t->table.count; n++) {
        const tally_cell *cell = &t->cells[n];
        put_u32(out, cell->rank);
        put_u32(out, cell->index);
        put_i64(out, cell->count);
        put_i64(out, cell->weight);
    }
}

tally_cell tally_cell_get(reader *in)
{
    tally_cell cell;
    cell.rank = get_u32(in);
    cell.index = get_u32(in);
    cell.count = get_i64(in);
    cell.weight = get_i64(in);
    return cell;
}

void tally_reset(tally *t)
{
    hash_reset(&t->table);
    *t = (tally){t->cells, t->table};
}

void tally_clear(tally *t)
{
    free(t->cells);
    hash_clear(&t->table);
    *t = (tally){0};
}

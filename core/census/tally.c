#include "core/census/tally.h"

static bool is_cell(const void *cells, uint32_t n, const void *key)
{
    const tally_cell *cell = (const tally_cell *)cells + n;
    const tally_cell *wanted = key;
    return cell->rank == wanted->rank && cell->index == wanted->index;
}

/* Ranks and indices come in runs, which this spreads as well as mixing would. */
static uint64_t hash_of(const void *cells, uint32_t n)
{
    const tally_cell *cell = (const tally_cell *)cells + n;
    return 2 * (uint64_t)cell->rank + cell->index;
}

__attribute__((noinline)) static uint32_t add_cell(tally *t, tally_cell key)
{
    uint32_t n = t->table.count;
    tally_cell *cells =
        n & (n - 1) ? t->cells : realloc(t->cells, 2 * ((size_t)n + 1) * sizeof key);
    if (cells) {
        t->cells = cells;
        cells[n] = key;
    }
    t->failed |= !cells || !hash_add(&t->table, hash_of(&key, 0), hash_of, cells);
    return t->failed ? HASH_NONE : n;
}

void tally_add(tally *t, uint32_t rank, uint32_t index, int64_t count, int64_t weight)
{
    tally_cell key = {rank, index};
    uint32_t n = hash_find(&t->table, hash_of(&key, 0), is_cell, t->cells, &key);
    if (count == 0 || (n == HASH_NONE && (n = add_cell(t, key)) == HASH_NONE))
        return;
    t->cells[n].count += count;
    t->cells[n].weight += weight;
    t->total += count;
}

tally_cell tally_find(const tally *t, uint32_t rank, uint32_t index)
{
    tally_cell key = {rank, index};
    uint32_t n = hash_find(&t->table, hash_of(&key, 0), is_cell, t->cells, &key);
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

#include "core/census/cover_tally.h"

void cover_cell_put(buffer *out, cover_cell cell)
{
    put_i64(out, cell.count);
    put_i64(out, cell.line);
    put_u32(out, cell.index);
    put_span(out, cell.invariants);
}

cover_cell cover_cell_get(reader *in)
{
    cover_cell cell;
    cell.count = get_i64(in);
    cell.line = get_i64(in);
    cell.index = get_u32(in);
    cell.invariants = get_span(in);
    return cell;
}

uint64_t cover_cell_hash(cover_cell cell)
{
    return span_hash(rng_mix((uint64_t)cell.line, (uint64_t)cell.index << 48), cell.invariants);
}

static char *start_of(const cover_tally *t, uint32_t n)
{
    return t->cells.data + ((const size_t *)(const void *)t->starts.data)[n];
}

static cover_cell cell_at(const cover_tally *t, uint32_t n)
{
    const char *start = start_of(t, n);
    return cover_cell_get(&(reader){{start, (size_t)(t->cells.data + t->cells.size - start)}});
}

static uint64_t quick_hash(cover_cell cell)
{
    return hash_bytes((uint64_t)cell.line << 20 ^ cell.index, cell.invariants.data,
                      cell.invariants.size);
}

static uint64_t hash_of(const void *t, uint32_t n)
{
    return quick_hash(cell_at(t, n));
}

static bool is_cell(const void *t, uint32_t n, const void *key)
{
    cover_cell held = cell_at(t, n);
    const cover_cell *wanted = key;
    return held.line == wanted->line && held.index == wanted->index &&
           span_compare(held.invariants, wanted->invariants) == 0;
}

void cover_tally_add(cover_tally *t, cover_cell cell)
{
    if (cell.count == 0 || t->cells.failed)
        return;
    uint64_t hash = quick_hash(cell);
    uint32_t n = hash_find(&t->table, hash, is_cell, t, &cell);
    if (n != HASH_NONE) {
        uint64_t sum = htole64((uint64_t)(cell_at(t, n).count + cell.count));
        memcpy(start_of(t, n), &sum, sizeof sum);
    } else if (buffer_push(&t->starts, &t->cells.size, sizeof(size_t)) &&
               hash_add(&t->table, hash, hash_of, t)) {
        cover_cell_put(&t->cells, cell);
    } else {
        t->cells.failed = true;
    }
}

void cover_tally_reset(cover_tally *t)
{
    hash_reset(&t->table);
    buffer_reset(&t->starts);
    buffer_reset(&t->cells);
}

void cover_tally_clear(cover_tally *t)
{
    buffer_clear(&t->cells);
    buffer_clear(&t->starts);
    hash_clear(&t->table);
}

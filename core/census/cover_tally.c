#include "core/census/cover_tally.h"

#include "core/base/rng.h"

#include <stdlib.h>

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

static cover_cell cell_at(const cover_tally *t, uint32_t slot)
{
    return cover_cell_get(&(reader){{t->cells.data + slot - 1, t->cells.size - slot + 1}});
}

/* Weaker than cover_cell_hash, and several times as quick. */
static uint64_t first_slot(cover_cell cell)
{
    span text = cell.invariants;
    uint64_t word = 0;
    uint64_t hash = (uint64_t)cell.line << 16 ^ cell.index;
    for (size_t at = 0; text.size < sizeof word && at < text.size; at++)
        word = word << 8 | (uint8_t)text.data[at];
    for (size_t at = 0; at + sizeof word < text.size; at += sizeof word) {
        memcpy(&word, text.data + at, sizeof word);
        hash = (hash << 23 | hash >> 41) + word * 0x9e3779b97f4a7c15;
    }
    if (text.size >= sizeof word)
        memcpy(&word, text.data + text.size - sizeof word, sizeof word);
    return rng_mix(hash, word * 0x9e3779b97f4a7c15);
}

static uint32_t *find(const cover_tally *t, cover_cell cell)
{
    for (uint64_t at = first_slot(cell);; at++) {
        uint32_t *slot = &t->slots[at & (t->capacity - 1)];
        if (!*slot)
            return slot;
        cover_cell held = cell_at(t, *slot);
        if (held.line == cell.line && held.index == cell.index &&
            span_compare(held.invariants, cell.invariants) == 0)
            return slot;
    }
}

static void grow(cover_tally *t)
{
    cover_tally larger = *t;
    larger.capacity = t->capacity ? 2 * t->capacity : 64;
    larger.slots = calloc(larger.capacity, sizeof *larger.slots);
    if (!larger.slots) {
        t->cells.failed = true;
        return;
    }
    for (size_t i = 0; i < t->capacity; i++)
        if (t->slots[i])
            *find(&larger, cell_at(t, t->slots[i])) = t->slots[i];
    free(t->slots);
    *t = larger;
}

void cover_tally_add(cover_tally *t, cover_cell cell)
{
    if (2 * t->used >= t->capacity)
        grow(t);
    t->cells.failed |= t->cells.size >= INT32_MAX;
    if (cell.count == 0 || t->cells.failed)
        return;
    uint32_t *slot = find(t, cell);
    if (*slot) {
        uint64_t sum = htole64((uint64_t)(cell_at(t, *slot).count + cell.count));
        memcpy(t->cells.data + *slot - 1, &sum, sizeof sum);
        return;
    }
    *slot = (uint32_t)t->cells.size + 1;
    t->used++;
    cover_cell_put(&t->cells, cell);
}

void cover_tally_reset(cover_tally *t)
{
    if (t->used)
        memset(t->slots, 0, t->capacity * sizeof *t->slots);
    t->used = 0;
    buffer_reset(&t->cells);
}

void cover_tally_clear(cover_tally *t)
{
    buffer_clear(&t->cells);
    free(t->slots);
    *t = (cover_tally){0};
}

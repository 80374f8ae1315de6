/* The code for tables of up to 64 slots, where the empty ones are the bits of a word. The largest
 * censuses are of such tables, and with coder.c alone `make bench` stores them far more slowly. */
#include "core/packed/coder.h"

static inline uint64_t bit(uint32_t slot)
{
    return (uint64_t)1 << slot;
}

static inline uint64_t but_least(uint64_t slots)
{
    return slots & (slots - 1);
}

/* The first empty slot, and the slots at which its edge can end. */
static inline coder_fork next_choice(const coder *c, uint64_t open, uint64_t made)
{
    uint32_t slot = (uint32_t)__builtin_ctzll(open);
    uint64_t reach = made << c->letters | made;
    return (coder_fork){.slot = slot,
                        .open = but_least(open),
                        .made = made,
                        .later = open & c->partners_of[slot] & reach};
}

static inline coder_fork first_choice(const coder *c)
{
    return next_choice(c, c->up_to[coder_table_size(c) - 1], c->up_to[0]);
}

void small_coder_write(bit_writer *writer, coder *c, const uint8_t *tables, size_t count)
{
    bit_writer w = *writer;
    size_t size = coder_table_size(c);
    uint32_t letters = c->letters;
    coder_fork *top = c->forks + c->fork_count;
    for (const uint8_t *table = tables; table < tables + count * size; table += size) {
        coder_fork f;
        if (c->has_table) {
            uint32_t slot = coder_first_difference(table - size, table);
            unsigned bits = 1;
            while ((--top)->slot != slot)
                bits++;
            bits_put(&w, bit(bits) - 2, bits);
            f = *top;
        } else {
            f = first_choice(c);
            c->has_table = true;
        }
        for (;;) {
            uint32_t end = table[f.slot] * letters + c->inverse_of[f.slot];
            unsigned passed = 0;
            for (; f.later & (bit(end) - 1); passed++)
                f.later = but_least(f.later);
            f.later = but_least(f.later);
            coder_put_choice(&w, passed, !f.later);
            *top = f;
            top += f.later != 0;
            if (f.open == bit(end))
                break;
            f = next_choice(c, f.open ^ bit(end), f.made | c->up_to[end]);
        }
    }
    c->fork_count = (uint32_t)(top - c->forks);
    *writer = w;
}

/* The candidates from the chosen one on. */
static inline uint64_t read_choice(uint64_t candidates, bit_reader *r)
{
    for (unsigned passed = 0; but_least(candidates) && bits_get(r, 1);) {
        candidates = but_least(candidates);
        if (++passed < CODER_MOST_PASSES)
            continue;
        for (uint32_t more = bits_get(r, 8); more; more--)
            candidates = but_least(candidates);
        break;
    }
    return candidates;
}

bool small_coder_read(coder *c, bit_reader *from)
{
    bit_reader r = *from;
    uint8_t *table = c->table;
    coder_fork *top = c->forks + c->fork_count;
    coder_fork f;
    if (c->has_table) {
        uint32_t back = (uint32_t)__builtin_clzll(~bits_peek(&r) | 1) + 1;
        if (back > c->fork_count)
            return false;
        r.at += back;
        top -= back;
        f = *top;
    } else {
        f = first_choice(c);
        c->has_table = true;
    }
    while ((f.made & bit(f.slot)) && (f.later = read_choice(f.later, &r)) != 0) {
        uint32_t end = (uint32_t)__builtin_ctzll(f.later);
        table[f.slot] = c->coset_of[end];
        table[end] = c->coset_of[f.slot];
        f.later = but_least(f.later);
        *top = f;
        top += f.later != 0;
        if (f.open == bit(end)) {
            c->fork_count = (uint32_t)(top - c->forks);
            *from = r;
            return true;
        }
        f = next_choice(c, f.open ^ bit(end), f.made | c->up_to[end]);
    }
    return false;
}

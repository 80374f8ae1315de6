/* The code for tables of up to 64 slots, where the empty ones are the bits of a word. The largest
 * censuses are of such tables, and with coder.c alone `make bench` stores them far more slowly. */
#include "core/packed/coder.h"

static inline uint64_t bit(uint64_t slot)
{
    return (uint64_t)1 << slot;
}

static inline uint64_t but_least(uint64_t slots)
{
    return slots & (slots - 1);
}

/* A choice being made: the first empty slot, and the slots at which its edge can end. */
static inline small_fork next_choice(const coder *c, uint64_t open, uint64_t made)
{
    uint64_t slot = (uint64_t)__builtin_ctzll(open);
    uint64_t reach = made << c->letters | made;
    return (small_fork){slot, but_least(open), made, open & c->partners_of[slot] & reach};
}

static inline small_fork first_choice(coder *c)
{
    c->has_table = true;
    return next_choice(c, c->up_to[coder_table_size(c) - 1], c->up_to[0]);
}

/* A generator's last edge takes no bits, so it is made along with the one before. Given the slots
 * that the generator has left, this is all of them or none. */
static inline uint64_t last_edge(uint64_t left)
{
    return left & -(uint64_t)(but_least(but_least(left)) == 0);
}

/* There are at most 15, all of one letter, and one product adds them up in the last coset's bits.
 */
static inline unsigned count_slots(const coder *c, uint64_t slots, uint64_t slot)
{
    return (slots >> c->inverse_of[slot]) * c->partners_of[1] >> (c->degree - 1) * c->letters & 15;
}

bool small_coder_write(bit_writer *writer, coder *restrict c, const uint8_t *tables, size_t count)
{
    bit_writer w = *writer;
    size_t size = coder_table_size(c);
    small_fork *top = c->small_forks + c->fork_count;
    for (const uint8_t *table = tables; table < tables + count * size; table += size) {
        small_fork f;
        if (c->has_table) {
            uint64_t slot = coder_first_difference(table, size);
            if (slot == size)
                return false;
            unsigned bits = 1;
            while ((--top)->slot != slot)
                bits++;
            bits_put(&w, bit(bits) - 2, bits);
            f = *top;
        } else {
            f = first_choice(c);
        }
        for (;;) {
            uint64_t end = table[f.slot] * c->letters + c->inverse_of[f.slot];
            unsigned passed = count_slots(c, f.later & (bit(end) - 1), f.slot);
            f.later &= ~(uint64_t)1 << end;
            coder_put_choice(&w, passed, !f.later);
            *top = f;
            top += f.later != 0;
            uint64_t open = f.open ^ bit(end);
            open ^= last_edge(open & c->generator_of[f.slot]);
            if (!open)
                break;
            f = next_choice(c, open, f.made | c->up_to[end]);
        }
    }
    c->fork_count = (uint32_t)(top - c->small_forks);
    *writer = w;
    return true;
}

static uint64_t read_far_choice(uint64_t candidates, bit_reader *r)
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

/* The candidates from the chosen one on. Most choices are of the first two, and take no branch. */
static inline uint64_t read_choice(uint64_t candidates, bit_reader *r)
{
    uint64_t bits = bits_peek(r);
    uint64_t second = but_least(candidates);
    uint64_t passes = (second != 0) & bits >> 63;
    uint64_t goes_on = passes & (but_least(second) != 0);
    if (goes_on & bits >> 62)
        return read_far_choice(candidates, r);
    r->at += (second != 0) + goes_on;
    return candidates & (candidates - passes);
}

bool small_coder_read(coder *restrict c, bit_reader *restrict r)
{
    uint8_t *restrict table = c->table;
    small_fork *top = c->small_forks + c->fork_count;
    small_fork f;
    if (c->has_table) {
        uint32_t back = (uint32_t)__builtin_clzll(~bits_peek(r) | 1) + 1;
        if (back > c->fork_count)
            return false;
        r->at += back;
        top -= back;
        f = *top;
    } else {
        f = first_choice(c);
    }
    while ((f.made & bit(f.slot)) && (f.later = read_choice(f.later, r)) != 0) {
        uint64_t end = (uint64_t)__builtin_ctzll(f.later);
        uint64_t open = f.open ^ bit(end);
        uint64_t left = open & c->generator_of[f.slot];
        /* If these two are not the last edge, they are filled again. */
        int low = __builtin_ctzll(left);
        int high = 63 - __builtin_clzll(left);
        table[low] = c->coset_of[high];
        table[high] = c->coset_of[low];
        table[f.slot] = c->coset_of[end];
        table[end] = c->coset_of[f.slot];
        f.later = but_least(f.later);
        *top = f;
        top += f.later != 0;
        open ^= last_edge(left);
        f.made |= c->up_to[end];
        if (!open) {
            c->fork_count = (uint32_t)(top - c->small_forks);
            return f.made >> (coder_table_size(c) - 1);
        }
        f = next_choice(c, open, f.made);
    }
    return false;
}

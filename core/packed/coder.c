/* The code in its plain form, for tables of any size. */
#include "core/packed/coder.h"

enum { EMPTY = 0xff };

static void list_small_slots(coder *c)
{
    uint64_t firsts = 0;
    for (uint32_t v = 0; v < c->degree; v++)
        firsts |= (uint64_t)1 << v * c->letters;
    for (uint32_t v = 0, slot = 0; v < c->degree; v++) {
        for (uint32_t x = 0; x < c->letters; x++, slot++) {
            c->coset_of[slot] = (uint8_t)v;
            c->inverse_of[slot] = (uint8_t)(x ^ 1);
            c->partners_of[slot] = firsts << (x ^ 1);
            c->generator_of[slot] = firsts << x | firsts << (x ^ 1);
            c->up_to[slot] = ~(uint64_t)0 >> (64 - (v + 1) * c->letters);
        }
    }
}

bool coder_start(coder *c, int ambient_rank, int degree)
{
    size_t edges = (size_t)ambient_rank * (size_t)degree;
    bool is_alike =
        c->table && c->letters == 2U * (uint32_t)ambient_rank && c->degree == (uint32_t)degree;
    c->letters = 2 * (uint32_t)ambient_rank;
    c->degree = (uint32_t)degree;
    c->is_small = 2 * edges <= CODER_SMALL && ambient_rank > 1 && degree > 1;
    c->has_table = false;
    c->fork_count = c->edges = 0;
    if (is_alike)
        return true;
    c->table = NULL;
    buffer_reset(&c->memory);
    c->forks = (void *)buffer_reserve(
        &c->memory, edges * (sizeof(coder_fork) + sizeof(uint32_t) + 2) + CODER_OVERREAD);
    if (!c->forks)
        return false;
    c->trail = (uint32_t *)(c->forks + edges);
    c->table = (uint8_t *)(c->trail + edges);
    if (c->is_small)
        list_small_slots(c);
    return true;
}

void coder_clear(coder *c)
{
    buffer_clear(&c->memory);
    c->table = NULL;
}

/* A table in the making. */
typedef struct {
    coder *c;
    uint32_t slot, v, x;
    uint32_t cosets; /* made so far */
    uint32_t from;   /* the least that the slot may hold */
} filling;

static filling begin_table(coder *c)
{
    memset(c->table, EMPTY, coder_table_size(c));
    c->has_table = true;
    return (filling){.c = c, .cosets = 1};
}

/* Takes back the choices from the latest fork on. */
static filling return_to_fork(coder *c)
{
    const coder_fork *fork = &c->forks[--c->fork_count];
    filling f = {c,
                 fork->slot,
                 fork->slot / c->letters,
                 fork->slot % c->letters,
                 fork->cosets,
                 c->table[fork->slot] + 1U};
    while (c->edges > fork->edges) {
        uint32_t ends = c->trail[--c->edges];
        uint32_t slot = ends >> 12;
        c->table[c->table[slot] * c->letters + (ends & 0xfff)] = EMPTY;
        c->table[slot] = EMPTY;
    }
    return f;
}

/* The first coset from u on that the slot can hold, or EMPTY. */
static inline uint32_t candidate(const filling *f, uint32_t u)
{
    const coder *c = f->c;
    uint32_t end = f->cosets + (f->cosets < c->degree);
    while (u < end && c->table[u * c->letters + (f->x ^ 1)] != EMPTY)
        u++;
    return u < end ? u : EMPTY;
}

/* Fills the slot, and moves on to the next empty one. False if there is none. */
static inline bool fill(filling *f, uint32_t u, bool is_last)
{
    coder *c = f->c;
    c->forks[c->fork_count] = (coder_fork){f->slot, c->edges, f->cosets};
    c->fork_count += !is_last;
    c->trail[c->edges++] = f->slot << 12 | (f->x ^ 1);
    c->table[f->slot] = (uint8_t)u;
    c->table[u * c->letters + (f->x ^ 1)] = (uint8_t)f->v;
    f->cosets += u == f->cosets;
    if (2 * c->edges == coder_table_size(c))
        return false;
    while (c->table[f->slot] != EMPTY) {
        f->slot++;
        f->v += ++f->x == c->letters;
        f->x = f->x == c->letters ? 0 : f->x;
    }
    f->from = f->v;
    return true;
}

static filling write_return(bit_writer *w, coder *c, size_t slot)
{
    for (; c->forks[c->fork_count - 1].slot != slot; c->fork_count--)
        bits_put(w, 1, 1);
    bits_put(w, 0, 1);
    return return_to_fork(c);
}

static bool write_table(bit_writer *w, coder *c, const uint8_t *table)
{
    size_t slot = c->has_table ? coder_first_difference(table, coder_table_size(c)) : 0;
    if (slot == coder_table_size(c))
        return false;
    filling f = c->has_table ? write_return(w, c, slot) : begin_table(c);
    for (bool more = true; more;) {
        uint32_t u = table[f.slot];
        unsigned passed = 0;
        for (uint32_t other = f.from; other < u; other++)
            passed += c->table[other * c->letters + (f.x ^ 1)] == EMPTY;
        bool is_last = candidate(&f, u + 1) == EMPTY;
        coder_put_choice(w, passed, is_last);
        more = fill(&f, u, is_last);
    }
    return true;
}

bool coder_write(bit_writer *w, coder *c, const uint8_t *tables, size_t count)
{
    if (c->is_small)
        return small_coder_write(w, c, tables, count);
    for (size_t i = 0; i < count; i++)
        if (!write_table(w, c, tables + i * coder_table_size(c)))
            return false;
    return true;
}

/* EMPTY if the bits pass over every candidate. */
static uint32_t read_choice(bool *is_last, const filling *f, bit_reader *r)
{
    uint32_t u = candidate(f, f->from);
    uint32_t next = candidate(f, u + 1);
    unsigned passed = 0;
    for (; passed < CODER_MOST_PASSES && next != EMPTY && bits_get(r, 1); passed++) {
        u = next;
        next = candidate(f, u + 1);
    }
    for (uint32_t more = passed == CODER_MOST_PASSES ? bits_get(r, 8) : 0; more; more--) {
        u = next;
        next = candidate(f, u + 1);
    }
    *is_last = next == EMPTY;
    return u;
}

bool coder_read(coder *c, bit_reader *r)
{
    if (c->is_small)
        return small_coder_read(c, r);
    while (c->has_table && c->fork_count && bits_get(r, 1))
        c->fork_count--;
    if (c->has_table && !c->fork_count)
        return false;
    filling f = c->has_table ? return_to_fork(c) : begin_table(c);
    while (f.v < f.cosets) {
        bool is_last = false;
        uint32_t u = read_choice(&is_last, &f, r);
        if (u == EMPTY)
            break;
        if (!fill(&f, u, is_last))
            return true;
    }
    return false;
}

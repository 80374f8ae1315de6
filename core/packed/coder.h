/* Coding coset tables in increasing order, each by how it differs from the one before.
 *
 * A table is made by filling its first empty slot until none is left, so it is a list of choices
 * among the cosets that can still go there. The code says how far back the next table parts from
 * the last, and then gives its choices. It knows nothing of relators or of any search, and whatever
 * it decodes is a canonically numbered table, greater than the last. docs/packed.md defines it.
 *
 * Here a table is a byte for each slot: the letter x takes coset v to table[v * letters + x]. */
#ifndef CORE_PACKED_CODER_H
#define CORE_PACKED_CODER_H

#include "core/packed/bits.h"

enum {
    CODER_MAX_DEGREE = 255,
    CODER_MOST_PASSES = 8, /* candidates passed over by a bit each; a byte gives any more */
    CODER_SMALL = 64,      /* slots that fit in a word */
    CODER_OVERREAD = 8     /* bytes after a table to be written that must be readable */
};

/* A choice with candidates left, to which a later table may come back. */
typedef struct {
    uint32_t slot;
    uint32_t edges, cosets; /* made before it */
} coder_fork;

/* The same in a small table, with sets of slots. */
typedef struct {
    uint64_t slot;
    uint64_t open;  /* the other empty ones */
    uint64_t made;  /* those of the cosets made so far */
    uint64_t later; /* those at which its edge may yet end */
} small_fork;

/* {0} is ready for coder_start. */
typedef struct {
    uint32_t letters, degree;
    bool is_small;   /* a caller may clear it after coder_start, to get the plain routines */
    bool has_table;  /* else the next is coded whole */
    uint8_t *table;  /* the last one read */
    uint32_t *trail; /* for each of its edges, the slot that was filled, above 12 bits for the
                        inverse letter */
    uint32_t edges;
    coder_fork *forks;
    uint32_t fork_count;
    buffer memory;

    /* For each slot of a small table. */
    uint8_t coset_of[CODER_SMALL], inverse_of[CODER_SMALL];
    uint64_t partners_of[CODER_SMALL];  /* the slots of the inverse letter */
    uint64_t generator_of[CODER_SMALL]; /* those of its letter and the inverse */
    uint64_t up_to[CODER_SMALL];        /* the slots of its coset and those before */
    small_fork small_forks[CODER_SMALL / 2];
} coder;

/* Begins a run of tables. False if memory runs out. O(1) if the shape is that of the last run. */
bool coder_start(coder *c, int ambient_rank, int degree);
void coder_clear(coder *c);

static inline size_t coder_table_size(const coder *c)
{
    return (size_t)c->letters * c->degree;
}

/* Writes `count` tables that lie end to end. False, and the run is over, unless each is greater
 * than the one before it in memory; the first of a run need not be. Linear in the slots from each
 * first difference on. */
bool coder_write(bit_writer *w, coder *c, const uint8_t *tables, size_t count);

/* Reads the next table into c->table. False, and the run is over, if the bits give none. */
bool coder_read(coder *c, bit_reader *r);

/* The same for small tables, and twice as fast or more. */
bool small_coder_write(bit_writer *w, coder *c, const uint8_t *tables, size_t count);
bool small_coder_read(coder *c, bit_reader *r);

/* Writes that so many candidates are passed over. */
static inline void coder_put_choice(bit_writer *w, unsigned passed, bool is_last)
{
    if (passed >= CODER_MOST_PASSES)
        bits_put(w, 0xff00 | (passed - CODER_MOST_PASSES), CODER_MOST_PASSES + 8);
    else
        bits_put(w, ((1U << passed) - 1) << !is_last, passed + !is_last);
}

/* The first slot at which a table differs from the one before it, or `size` unless it is greater.
 */
static inline size_t coder_first_difference(const uint8_t *to, size_t size)
{
    for (size_t at = 0; at < size; at += 8) {
        uint64_t before;
        uint64_t after;
        memcpy(&before, to - size + at, sizeof before);
        memcpy(&after, to + at, sizeof after);
        if (before == after)
            continue;
        at += (size_t)__builtin_ctzll(le64toh(before ^ after)) / 8;
        return at < size && be64toh(before) < be64toh(after) ? at : size;
    }
    return size;
}

#endif

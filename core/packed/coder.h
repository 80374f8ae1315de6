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
    uint32_t edges, cosets;     /* made before it */
    uint64_t open, made, later; /* instead, in a small table: sets of slots */
} coder_fork;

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
    uint64_t partners_of[CODER_SMALL]; /* the slots of the inverse letter */
    uint64_t up_to[CODER_SMALL];       /* the slots of its coset and those before */
} coder;

/* Begins a run of tables. False if memory runs out. O(1) if the shape is that of the last run. */
bool coder_start(coder *c, int ambient_rank, int degree);
void coder_clear(coder *c);

static inline size_t coder_table_size(const coder *c)
{
    return (size_t)c->letters * c->degree;
}

/* Writes `count` tables that lie end to end, each greater than the one before it in memory. So is
 * the first, unless it begins the run. Linear in the slots from each first difference on. */
void coder_write(bit_writer *w, coder *c, const uint8_t *tables, size_t count);

/* Reads the next table into c->table. False, and the run is over, if the bits give none. */
bool coder_read(coder *c, bit_reader *r);

/* The same for small tables, and twice as fast or more. */
void small_coder_write(bit_writer *w, coder *c, const uint8_t *tables, size_t count);
bool small_coder_read(coder *c, bit_reader *r);

/* Writes that so many candidates are passed over. */
static inline void coder_put_choice(bit_writer *w, unsigned passed, bool is_last)
{
    if (passed >= CODER_MOST_PASSES)
        bits_put(w, 0xff00 | (passed - CODER_MOST_PASSES), CODER_MOST_PASSES + 8);
    else
        bits_put(w, ((1U << passed) - 1) << !is_last, passed + !is_last);
}

/* The first slot at which two unequal tables differ. */
static inline uint32_t coder_first_difference(const uint8_t *a, const uint8_t *b)
{
    for (uint32_t at = 0;; at += 8) {
        uint64_t left;
        uint64_t right;
        memcpy(&left, a + at, sizeof left);
        memcpy(&right, b + at, sizeof right);
        if (left != right)
            return at + (uint32_t)__builtin_ctzll(le64toh(left ^ right)) / 8;
    }
}

#endif

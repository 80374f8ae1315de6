/* A block of a packed census: coset tables of one group and index, in increasing order. A table's
 * key is its code when it stands alone, and keys compare as their tables do. docs/packed.md has
 * the format. */
#ifndef CORE_PACKED_BLOCK_H
#define CORE_PACKED_BLOCK_H

#include "core/packed/coder.h"

enum { BLOCK_MOST_TABLES = 16384 };

typedef struct {
    int64_t line, degree, count;
    span first, last; /* keys; `last` is empty if the block has one table */
    span data;        /* the ambient rank, the other tables, and a checksum of all this */
} packed_block;

static inline span block_last_key(const packed_block *b)
{
    return b->count > 1 ? b->last : b->first;
}

/* Blocks end to end, as in a yield. */
void block_put(buffer *out, const packed_block *b);
packed_block block_get(reader *in);

/* The ambient rank, or 0 if the block fails its checksum or is of no known form. O(bytes). */
int block_check(const packed_block *b, stallings_error *error);

/* Appends, by block_put, the blocks of tables that lie end to end in increasing order. False, with
 * nothing appended, if they are in no such order. */
bool blocks_put_tables(buffer *out, int64_t line, int ambient_rank, int degree,
                       const uint8_t *tables, size_t count);

/* Appends a table's key, and ends the coder's run. */
void block_put_key(buffer *out, coder *c, const uint8_t *to);

/* {0} is ready for block_open. */
typedef struct {
    packed_block block;
    int64_t taken; /* tables so far; the last of them is coder.table */
    coder coder;
    bit_reader bits;
} block_reader;

/* Checks the block, whose bytes must outlive the reading. */
stallings_status block_open(block_reader *r, const packed_block *b, stallings_error *error);
void block_reader_clear(block_reader *r);

/* Reads on until so many tables, no more than the block's count, are taken. */
stallings_status block_read_to(block_reader *r, int64_t taken, stallings_error *error);

#endif

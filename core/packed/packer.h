/* Gathering the tables that a search finds, in any order, into blocks. */
#ifndef CORE_PACKED_PACKER_H
#define CORE_PACKED_PACKER_H

#include "core/base/bytes.h"

/* The tables of one index that are not yet in a block. */
typedef struct {
    buffer tables;
    size_t count, room; /* so many there are, and may be before packer_make_room is needed */
    bool is_unsorted;   /* they are known not to come in order, and are sorted in long runs */
} packer_queue;

/* {0} is an empty one. */
typedef struct {
    int64_t line;
    int ambient_rank;
    int most_degree;      /* of the tables that wait */
    packer_queue *queues; /* by index */
} packer;

/* Takes a complete, canonically numbered table of at most CODER_MAX_DEGREE cosets, laid out as in
 * coder.h. Blocks go to `out` as they fill, and it fails if memory runs out. Amortized O(size) if
 * each index's tables come in order. */
void packer_add(packer *p, buffer *out, int64_t line, int ambient_rank, int degree,
                const uint16_t *to);

enum { PACKER_SLACK = 64 };
bool packer_make_room(packer *p, buffer *out, int64_t line, int ambient_rank, int degree);

/* The same in two steps, for a caller that has bytes: it writes the table, and up to PACKER_SLACK
 * bytes of anything after it, where this says. NULL if `out` has failed. */
static inline uint8_t *packer_place(packer *p, buffer *out, int64_t line, int ambient_rank,
                                    int degree)
{
    bool has_room = line == p->line && ambient_rank == p->ambient_rank &&
                    degree <= p->most_degree && p->queues[degree].count < p->queues[degree].room;
    if (!has_room && !packer_make_room(p, out, line, ambient_rank, degree))
        return NULL;
    packer_queue *q = &p->queues[degree];
    return (uint8_t *)q->tables.data + q->count++ * 2 * (size_t)ambient_rank * (size_t)degree;
}

/* Puts all the tables that wait into blocks; or forgets them. */
void packer_flush(packer *p, buffer *out);
void packer_reset(packer *p);

void packer_clear(packer *p);

/* Roughly the bytes of database for so many results, when the greatest index is `degree`. */
double packer_estimate(double results, int ambient_rank, int degree);

#endif

#include "core/packed/packer.h"

#include "core/packed/block.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SORTED_BYTES = 2 << 20, MOST_UNSORTED_BYTES = 16 << 20 };

static int compare_tables(const void *a, const void *b, void *size)
{
    return memcmp(a, b, *(const size_t *)size);
}

/* Returns how many differ. A search gives no table twice, and if one did, its blocks would then
 * disagree with its totals. */
static size_t sort_tables(uint8_t *tables, size_t count, size_t size)
{
    qsort_r(tables, count, size, compare_tables, &size);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (memcmp(tables + (kept - 1) * size, tables + i * size, size) != 0)
            memmove(tables + kept++ * size, tables + i * size, size);
    return kept;
}

/* If `may_wait`, tables that turn out not to be in order stay for a longer run. */
static void empty_queue(packer *p, buffer *out, int degree, bool may_wait)
{
    packer_queue *q = &p->queues[degree];
    uint8_t *tables = (uint8_t *)q->tables.data;
    size_t size = 2 * (size_t)p->ambient_rank * (size_t)degree;
    q->is_unsorted = q->is_unsorted ||
                     !blocks_put_tables(out, p->line, p->ambient_rank, degree, tables, q->count);
    if (q->is_unsorted && may_wait)
        return;
    if (q->is_unsorted)
        blocks_put_tables(out, p->line, p->ambient_rank, degree, tables,
                          sort_tables(tables, q->count, size));
    buffer_reset(&q->tables);
    *q = (packer_queue){q->tables};
}

void packer_flush(packer *p, buffer *out)
{
    for (int degree = 1; degree <= p->most_degree; degree++)
        if (p->queues[degree].count)
            empty_queue(p, out, degree, false);
    packer_reset(p);
}

void packer_reset(packer *p)
{
    for (; p->most_degree; p->most_degree--) {
        packer_queue *q = &p->queues[p->most_degree];
        if (q->tables.capacity > (size_t)2 * MOST_SORTED_BYTES)
            buffer_clear(&q->tables);
        buffer_reset(&q->tables);
        *q = (packer_queue){q->tables};
    }
}

static size_t most_tables(const packer_queue *q, size_t size)
{
    size_t fit = (q->is_unsorted ? MOST_UNSORTED_BYTES : MOST_SORTED_BYTES) / size;
    return q->is_unsorted || fit < BLOCK_MOST_TABLES ? fit : BLOCK_MOST_TABLES;
}

bool packer_make_room(packer *p, buffer *out, int64_t line, int ambient_rank, int degree)
{
    if (line != p->line || ambient_rank != p->ambient_rank) {
        packer_flush(p, out);
        p->line = line;
        p->ambient_rank = ambient_rank;
    }
    out->failed |= !p->queues && !(p->queues = calloc(CODER_MAX_DEGREE + 1, sizeof *p->queues));
    if (out->failed)
        return false;
    p->most_degree = degree > p->most_degree ? degree : p->most_degree;
    packer_queue *q = &p->queues[degree];
    size_t size = 2 * (size_t)ambient_rank * (size_t)degree;
    if (q->count >= most_tables(q, size))
        empty_queue(p, out, degree, !q->is_unsorted);
    q->tables.size = q->count * size;
    out->failed |= !buffer_reserve(&q->tables, size + PACKER_SLACK);
    if (out->failed)
        return false;
    size_t fit = (q->tables.capacity - PACKER_SLACK) / size;
    q->room = fit < most_tables(q, size) ? fit : most_tables(q, size);
    return true;
}

/* In blocks, which the compiler makes vectors of. */
static void narrow(uint8_t *restrict to, const uint16_t *restrict from, size_t count)
{
    enum { LANES = 16 };
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t k = 0; k < LANES; k++)
            to[i + k] = (uint8_t)from[i + k];
    for (; i < count; i++)
        to[i] = (uint8_t)from[i];
}

void packer_add(packer *p, buffer *out, int64_t line, int ambient_rank, int degree,
                const uint16_t *to)
{
    uint8_t *place = packer_place(p, out, line, ambient_rank, degree);
    if (place)
        narrow(place, to, 2 * (size_t)ambient_rank * (size_t)degree);
}

void packer_clear(packer *p)
{
    for (int degree = 0; p->queues && degree <= CODER_MAX_DEGREE; degree++)
        buffer_clear(&p->queues[degree].tables);
    free(p->queues);
    *p = (packer){0};
}

/* The free group has about n (n!)^(r-1) tables of index n. A code costs a few bits in a census that
 * has most of them, and more the sparser it is, though relators make a census far less scattered
 * than a random sample. */
double packer_estimate(double results, int ambient_rank, int degree)
{
    double all = log2(degree);
    for (int n = 2; n <= degree; n++)
        all += (ambient_rank - 1) * log2(n);
    double sparseness = fmax(all - log2(fmax(results, 1)), 0);
    return results * (3.5 + sparseness / 7) / 8;
}

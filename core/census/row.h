/* A subgroup as it is stored, and runs of them encoded end to end. */
#ifndef CORE_CENSUS_ROW_H
#define CORE_CENSUS_ROW_H

#include "core/base/bytes.h"

enum { ROW_MAX_TEXT = 200 << 20 }; /* bytes in one row's texts together */

typedef struct {
    int64_t line; /* of the input or the group that gave it, or 0 */
    uint32_t rank, vertices;
    uint32_t conjugates; /* or STALLINGS_INFINITE */
    span canonical;      /* empty for an input that the job's filter rejects */
    span graph;
    span generators; /* of a random sample, else empty */
    span invariants; /* of a cover, as in a cover_cell */
} row;

/* A quotient's row has its order for `vertices`, its relators for `canonical`, and its images for
 * `graph`. */

static inline int64_t row_edges(const row *r)
{
    return (int64_t)r->vertices + r->rank - 1;
}

/* The index is finite when every vertex has an edge for every generator. */
static inline uint32_t row_index(const row *r, int64_t ambient_rank)
{
    return row_edges(r) == ambient_rank * r->vertices ? r->vertices : STALLINGS_INFINITE;
}

/* The ambient rank: `known`, or if that is 0 the one that gives the subgroup finite index. */
static inline int64_t row_ambient_rank(const row *r, int64_t known)
{
    return known || !r->vertices ? known : row_edges(r) / r->vertices;
}

void row_put(buffer *out, const row *r);

static inline row row_get(reader *in)
{
    row r;
    r.canonical = get_span(in);
    r.graph = get_span(in);
    r.generators = get_span(in);
    r.invariants = get_span(in);
    r.rank = get_u32(in);
    r.vertices = get_u32(in);
    r.conjugates = get_u32(in);
    r.line = get_i64(in);
    return r;
}

/* Appends the rows in order of canonical form, which is the order the store's index takes fastest.
 * O(n log n). */
void rows_put_sorted(buffer *out, span rows);

/* The failure of a row whose texts are over ROW_MAX_TEXT. */
stallings_status row_refuse_size(stallings_error *error);

/* Describes h, with its texts in `scratch`, which is emptied first. */
stallings_status row_of_subgroup(row *r, buffer *scratch, const stallings_subgroup *h,
                                 stallings_error *error);

#endif

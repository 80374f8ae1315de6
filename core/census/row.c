#include "core/census/row.h"

enum { ROW_NUMBERS_SIZE = 7 * sizeof(uint32_t) + sizeof(int64_t) };

static char *write_u32(char *out, uint64_t n)
{
    uint32_t bits = htole32((uint32_t)n);
    return mempcpy(out, &bits, sizeof bits);
}

static char *write_span(char *out, span s)
{
    out = write_u32(out, s.size);
    return s.size ? mempcpy(out, s.data, s.size) : out;
}

void row_put(buffer *out, const row *r)
{
    size_t size = ROW_NUMBERS_SIZE + r->canonical.size + r->graph.size + r->generators.size +
                  r->invariants.size;
    char *end = buffer_reserve(out, size);
    if (!end)
        return;
    end = write_span(write_span(write_span(end, r->canonical), r->graph), r->generators);
    end = write_span(end, r->invariants);
    end = write_u32(write_u32(write_u32(end, r->rank), r->vertices), r->conjugates);
    write_u32(write_u32(end, (uint64_t)r->line), (uint64_t)r->line >> 32);
    out->size += size;
}

static bool bounded_sink(void *context, const char *bytes, size_t size)
{
    const buffer *b = context;
    return b->size + size <= ROW_MAX_TEXT && buffer_sink(context, bytes, size);
}

stallings_status row_refuse_size(stallings_error *error)
{
    return error_set(error, STALLINGS_LIMIT,
                     "the subgroup's text is over the limit of %d MiB for one stored row; "
                     "--count-only and `stallings fold --brief` have no such limit",
                     ROW_MAX_TEXT >> 20);
}

stallings_status row_of_subgroup(row *r, buffer *scratch, const stallings_subgroup *h,
                                 stallings_error *error)
{
    int64_t conjugates = 0;
    buffer_reset(scratch);
    stallings_status status = stallings_subgroup_conjugates(&conjugates, h, error);
    if (status == STALLINGS_OK)
        status = stallings_subgroup_write_canonical(bounded_sink, scratch, h, error);
    size_t split = scratch->size;
    if (status == STALLINGS_OK)
        status = stallings_subgroup_write_graph(bounded_sink, scratch, h, error);
    if (scratch->failed)
        return error_no_memory(error);
    if (status == STALLINGS_IO)
        return row_refuse_size(error);
    if (status == STALLINGS_OK)
        *r = (row){.rank = (uint32_t)stallings_subgroup_rank(h),
                   .vertices = (uint32_t)stallings_subgroup_vertices(h),
                   .conjugates = (uint32_t)conjugates,
                   .canonical = {scratch->data, split},
                   .graph = {scratch->data + split, scratch->size - split}};
    return status;
}

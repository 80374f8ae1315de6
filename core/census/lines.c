#include "core/census/lines.h"

#include "core/base/rng.h"

void census_line_put(buffer *out, census_line line)
{
    put_i64(out, line.line);
    put_u32(out, (uint32_t)line.ambient_rank);
    put_span(out, line.text);
}

census_line census_line_get(reader *in)
{
    census_line line;
    line.line = get_i64(in);
    line.ambient_rank = get_u32(in);
    line.text = get_span(in);
    in->failed |= line.line < 1 || line.line > CENSUS_MAX_LINE;
    return line;
}

bool group_is_dealt(const census_spec *spec, int64_t line)
{
    return spec->shards <= 1 ||
           rng_mix(0, (uint64_t)line) % (uint64_t)spec->shards == (uint64_t)spec->shard;
}

int64_t line_at(span position, int64_t otherwise)
{
    uint64_t line = 0;
    if (position.size < sizeof line)
        return otherwise;
    memcpy(&line, position.data, sizeof line);
    line = be64toh(line);
    return line <= CENSUS_MAX_LINE ? (int64_t)line : CENSUS_MAX_LINE + 1;
}

int64_t line_after(span to, int64_t last)
{
    return line_at(to, last + 1) + (to.size > sizeof(int64_t));
}

void lines_cut(buffer *cuts, int64_t line, int64_t end, uint32_t runs, double effort_per_line)
{
    for (int64_t left = runs ? runs : 1; left > 0 && line < end; left--) {
        int64_t run = (end - line - 1) / left + 1;
        uint64_t position = htobe64((uint64_t)line);
        census_cut_put(cuts, (census_cut){{(char *)&position, sizeof position},
                                          effort_per_line * (double)run});
        line += run;
    }
}

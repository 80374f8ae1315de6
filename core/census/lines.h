/* What the censuses of numbered lines share: lists, samples and many groups. A position starts with
 * the line, in eight big-endian bytes. */
#ifndef CORE_CENSUS_LINES_H
#define CORE_CENSUS_LINES_H

#include "core/census/census.h"

/* A line as a unit carries it. */
typedef struct {
    int64_t line;
    int64_t ambient_rank; /* of a group, or 0 */
    span text;            /* generators, or a group's relators */
} census_line;

void census_line_put(buffer *out, census_line line);
census_line census_line_get(reader *in);

/* Whether the group belongs to this shard. */
bool group_is_dealt(const census_spec *spec, int64_t line);

/* The line at a position, or `otherwise` at an empty one. */
int64_t line_at(span position, int64_t otherwise);

/* The first line that has nothing before the position `to`; for an empty one, `last` + 1. */
int64_t line_after(span to, int64_t last);

/* Appends cuts that divide the lines from `line` up to `end` into so many equal runs. */
void lines_cut(buffer *cuts, int64_t line, int64_t end, uint32_t runs, double effort_per_line);

#endif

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
    span options;         /* a group's own: columns and values by turns, each ended by a NUL */
} census_line;

void census_line_put(buffer *out, census_line line);
census_line census_line_get(reader *in);

/* The options that a group may have of its own, in order of name, as a line has them. The table
 * ends with {0}. */
typedef struct {
    const char *column;
    size_t offset; /* in a census_spec */
    bool is_text;
} group_option;
extern const group_option group_options[];

void group_option_put(buffer *options, const char *column, span value);

/* Gives a group's spec its own options, whose texts it borrows. */
bool group_options_apply(census_spec *spec, span options, stallings_error *error);

/* The time that a unit spent on a group; and if the unit wanted it, what the group will take. */
typedef struct {
    int64_t line;
    double seconds;
    double size, bytes, effort; /* as in a census_plan; else 0 */
} group_report;

void group_report_put(buffer *out, group_report report);
group_report group_report_get(reader *in);

/* Seconds from some fixed time. It decides no result. */
double census_clock(void);

/* Whether the group belongs to this shard. */
bool group_is_dealt(const census_spec *spec, int64_t line);

/* The line at a position, or `otherwise` at an empty one. */
int64_t line_at(span position, int64_t otherwise);

/* The first line that has nothing before the position `to`; for an empty one, `last` + 1. */
int64_t line_after(span to, int64_t last);

/* Appends cuts that divide the lines from `line` up to `end` into so many equal runs. */
void lines_cut(buffer *cuts, int64_t line, int64_t end, uint32_t runs, double effort_per_line);

/* Appends cuts that make `line` a unit of its own, among the groups from `first` up to `end`. */
void lines_cut_out(buffer *cuts, const census_spec *spec, int64_t first, int64_t line, int64_t end);

static inline double lines_density(const census_spec *spec)
{
    return (double)spec->input_count / (double)spec->last_line;
}

#endif

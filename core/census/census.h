/* A census: a set of subgroups, computed unit by unit.
 *
 * Every subgroup of a census has a position, a string of bytes that the job and the number of its
 * method determine (docs/algorithms.md defines them), and a unit is all the subgroups from one
 * position up to another. So units mean the same to every worker that has the method. */
#ifndef CORE_CENSUS_CENSUS_H
#define CORE_CENSUS_CENSUS_H

#include "core/base/watch.h"
#include "core/census/cover_tally.h"
#include "core/census/filter.h"
#include "core/census/job_options.h"
#include "core/census/tally.h"
#include "core/packed/packer.h"

enum {
    CENSUS_MAX_INDEX = 255,
    CENSUS_MAX_NORMAL_INDEX = 20000, /* of a stored graph */
    CENSUS_MAX_ORDER = 500000, /* of all quotients, and of normal subgroups that are counted */
    CENSUS_MAX_SAMPLED_VERTICES = 1000000,
    CENSUS_MAX_SHARDS = 1000000,
    CENSUS_MAX_SUCCESSORS = 64,
    CENSUS_MAX_POSITION = 1 << 18
};

#define CENSUS_BEYOND_ESTIMATE 1e25
#define CENSUS_MAX_EFFORT 1e300
#define CENSUS_MAX_LINE 1000000000000000000

enum { CENSUS_WORDS, CENSUS_INDEX, CENSUS_LIST, CENSUS_RANDOM, CENSUS_QUOTIENTS, CENSUS_KINDS };

/* What to compute. */
typedef struct {
    int64_t kind; /* a position in census_kinds */
#define AS_FIELD(type, column, ...) OPTION_FIELD_##type column;
    JOB_OPTIONS(AS_FIELD)
#undef AS_FIELD

    /* Fixed when the job starts. */
    int64_t shard_depth, method; /* from the plan */
    int64_t format;              /* of the database then; 0 is the latest */

    /* The lines of a list, or the groups of an `index` job that has many. */
    int64_t has_groups;
    int64_t input_count, last_line, input_size; /* how many, the greatest, their bytes */
    char *groups_file;                          /* where they came from, or NULL */

    /* Lent by whoever runs it, or NULL. */
    result_filter *filter; /* for `condition` */
    watch *watch;          /* over steps too long to be cut */
} census_spec;

/* Whether it is about presented groups, and so may have many, and conditions and invariants. */
static inline bool census_takes_groups(const census_spec *spec)
{
    return spec->kind == CENSUS_INDEX || spec->kind == CENSUS_QUOTIENTS;
}

/* Whether it is of the kernels onto targets, and not onto any finite group. */
static inline bool census_has_targets(const census_spec *spec)
{
    return spec->onto || spec->simple;
}

/* Whether some of its groups may have this option of their own. */
bool census_option_varies(const census_spec *spec, const char *column);

/* The values that each of its results has. */
column_set census_columns(const census_spec *spec);

/* Whether any option leaves out subgroups that a formula for the group would count. */
bool census_filters(const census_spec *spec);

/* Whether its results are also kept by group and values, in `cover_counts`, and in `covers` or
 * `quotients`. */
static inline bool census_has_covers(const census_spec *spec)
{
    return spec->has_groups || spec->invariants || spec->up_to || spec->kind == CENSUS_QUOTIENTS;
}

/* The ambient rank of all its results, or 0 if each group has its own. */
static inline int64_t census_ambient_rank(const census_spec *spec)
{
    return spec->has_groups ? 0 : spec->ambient_rank;
}

/* Whether the census can have a subgroup of this rank and index. O(1). */
bool census_shape_fits(const census_spec *spec, int64_t rank, int64_t index, stallings_error *why);

/* What a census will take, known before it starts. */
typedef struct {
    double size;         /* results, for this shard */
    double bytes;        /* of database, if they are stored */
    double effort;       /* in the measure of census_yield */
    int64_t shard_depth; /* the digits of a position that decide its shard */
    int64_t method;      /* which search, for a kind that has several */
    bool is_unknown;     /* the time left is, and `size` and `bytes` are only lower bounds */
    bool exact;          /* whether `size` is */
    bool is_rough;       /* samples disagree, and only the range below says much */
    bool at_least;       /* the estimate gave up, with part of the tree unseen */
    double least, most;  /* of the size, if it is rough; `most` may be infinite */
    double least_effort; /* or 0 */
} census_plan;

typedef struct census_unit {
    span from, to; /* the unit; an empty `to` is the end of the census */
    double effort; /* the estimate that came with it */

    /* The first lines or groups from `from` on, as census_line_put encodes them, and the line where
     * the rest resume, or 0 if there are no more in the unit. */
    span inputs;
    int64_t next_line;

    size_t row_bytes;     /* stop once the rows take this much */
    uint32_t successors;  /* cut what is left into about so many */
    bool skips_estimates; /* the efforts of the cuts will not be read */
    bool wants_size;      /* of its first group, in that group's report */

    /* Kept by the census: the group at hand, or 0, and the census_clock when it was taken up. */
    int64_t line;
    double line_started;

    /* Asked every millisecond or so. It may change `successors`. */
    bool (*time_is_up)(struct census_unit *unit);
} census_unit;

/* What a unit gave. {0} is an empty one. */
typedef struct {
    tally totals;
    cover_tally covers;
    buffer rows;   /* row_put encodes each; in a packed job they are blocks, by block_put */
    packer packer; /* the tables that are not yet in those blocks */
    double effort; /* spent: results or nodes, as suits the census; inputs, if it has them */
    buffer groups; /* group_report_put encodes one for each group that had time */
    buffer cuts;   /* where each unit left over starts, in order; the last ends at `to` */
} census_yield;

typedef struct {
    span from;
    double effort;
} census_cut;

typedef struct census census;

/* The head of each kind's own structure. */
struct census {
    census_spec spec; /* its texts are the opener's, and outlive the census */
    stallings_status (*plan)(census_plan *plan, census *c, stallings_error *error);
    stallings_status (*run)(census_yield *yield, census *c, census_unit *unit,
                            stallings_error *error);
    void (*close)(census *c);
};

/* NULL is allowed. */
void census_close(census *c);

/* Computes the unit from its start until it ends or the unit says stop, replacing the contents of
 * `yield`. It always advances. */
stallings_status census_run(census_yield *yield, census *c, census_unit *unit,
                            stallings_error *error);

/* What counts against a unit's `row_bytes`. */
static inline size_t census_yield_bytes(const census_yield *yield)
{
    return yield->rows.size + yield->covers.cells.size;
}

void census_yield_reset(census_yield *yield);
void census_yield_clear(census_yield *yield);

void census_cut_put(buffer *out, census_cut cut);
census_cut census_cut_get(reader *in);

/* Where a unit ends, given the cuts that follow it and the end of them all. */
span census_cut_end(reader later, span to);

#endif

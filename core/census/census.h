/* A census: a set of subgroups, computed unit by unit.
 *
 * Every subgroup of a census has a position, a string of bytes that depends on the subgroup alone
 * (docs/jobs.md defines them), and a unit is all the subgroups from one position up to another.
 * So units mean the same to every worker and every version, however each prunes its search. */
#ifndef CORE_CENSUS_CENSUS_H
#define CORE_CENSUS_CENSUS_H

#include "core/census/tally.h"

enum {
    CENSUS_MAX_INDEX = 255,
    CENSUS_MAX_SHARDS = 1000000,
    CENSUS_MAX_SUCCESSORS = 64,
    CENSUS_MAX_POSITION = 1 << 18
};

#define CENSUS_BEYOND_ESTIMATE 1e25
#define CENSUS_MAX_EFFORT 1e300
#define CENSUS_MAX_LINE 1000000000000000000

/* What to compute. A number that does not apply is 0. */
typedef struct {
    int64_t kind; /* a position in census_kinds */
    int64_t ambient_rank;
    int64_t max_length, max_generators;
    int64_t min_index, max_index, normal_only;
    int64_t samples, seed;
    int64_t up_to_conjugacy, finite_index_only, count_only;
    int64_t shard, shards;
    int64_t shard_depth; /* from the plan */
    int64_t input_count, last_line,
        input_size;            /* of a list: its lines, the greatest, their bytes */
    char *relators, *alphabet; /* or NULL */
} census_spec;

/* What a census will take, known before it starts. */
typedef struct {
    double size;         /* results, for this shard */
    double bytes;        /* of database, if they are stored */
    double effort;       /* in the measure of census_yield */
    int64_t shard_depth; /* the digits of a position that decide its shard */
    bool exact;          /* whether `size` is */
    bool is_rough;       /* results are too rare in the tree for a sample to meet its share */
    bool at_least;       /* the estimate gave up, with part of the tree unseen */
} census_plan;

typedef struct census_unit {
    span from, to; /* the unit; an empty `to` is the end of the census */
    double effort; /* the estimate that came with it */

    /* A list's first lines from `from` on, as census_input_put encodes them, and the line where the
     * rest resume, or 0 if there are no more in the unit. */
    span inputs;
    int64_t next_line;

    size_t row_bytes;    /* stop once the rows take this much */
    uint32_t successors; /* cut what is left into about so many */

    /* Asked every millisecond or so. It may change `successors`. */
    bool (*time_is_up)(struct census_unit *unit);
} census_unit;

/* What a unit gave. {0} is an empty one. */
typedef struct {
    tally totals;
    buffer rows;   /* row_put encodes each */
    double effort; /* spent: results or nodes, as suits the census; inputs, if it has them */
    buffer cuts;   /* where each unit left over starts, in order; the last ends at `to` */
} census_yield;

typedef struct {
    span from;
    double effort;
} census_cut;

typedef struct census census;

enum { CENSUS_WORDS, CENSUS_INDEX, CENSUS_LIST, CENSUS_RANDOM, CENSUS_KINDS };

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

void census_yield_reset(census_yield *yield);
void census_yield_clear(census_yield *yield);

void census_cut_put(buffer *out, census_cut cut);
census_cut census_cut_get(reader *in);

/* Where a unit ends, given the cuts that follow it and the end of them all. */
span census_cut_end(reader later, span to);

#endif

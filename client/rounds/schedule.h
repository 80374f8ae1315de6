/* Which rounds there are, and in what order. docs/rounds.md lists them. */
#ifndef CLIENT_ROUNDS_SCHEDULE_H
#define CLIENT_ROUNDS_SCHEDULE_H

#include "core/census/census.h"

/* The subgroups of some indices, or the kernels onto some finite groups of some orders. */
typedef enum { ROUND_INDEX, ROUND_SIMPLE, ROUND_OTHER_TARGETS, ROUND_ALL_QUOTIENTS } round_kind;
typedef struct {
    round_kind kind;
    int64_t least, most;
} search_round;

enum { MOST_ROUNDS = CENSUS_MAX_INDEX + 64 };

/* The rounds up to these bounds, cheapest first; a higher bound only puts more among them. Returns
 * how many. */
size_t rounds_schedule(search_round *list, int64_t max_index, int64_t max_order);

/* "index 5", "simple to 2520", "others to 2520" or "all to 500". */
void round_describe(buffer *out, search_round r);

/* Its fields in JSON, without braces. */
void round_put_json(buffer *out, search_round r, int64_t job_id);

/* The targets of a round of others, as --onto takes them. `out` is empty. */
void round_put_targets(buffer *out, search_round r);

#endif

/* What the two depths of `find` share. */
#ifndef CLIENT_ROUNDS_FINDER_H
#define CLIENT_ROUNDS_FINDER_H

#include "client/rounds/rounds.h"

typedef struct {
    int64_t index; /* 0 until there is one */
    char *action;  /* a graph; or with a target, images */
    char *target;
} witness;

typedef struct {
    rounds rounds;
    census_spec where; /* only its condition and filter */
    witness *found;    /* for each group */
    buffer history;    /* the rounds, as JSON */
    bool has_heading;
} finder;

/* Gives the group its find, so that it takes part in no more rounds. `target` may be empty. */
void finder_record(finder *f, size_t group, int64_t index, const char *action, const char *target);

/* Ends a round, which searched so many groups, and its transaction. Undecided groups leave. */
int finder_end_round(finder *f, search_round r, int depth, int64_t job_id, size_t searched);

/* The rounds inside the subgroups of the groups that are still active. */
int find_inside(finder *f);

#endif

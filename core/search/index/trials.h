/* Forecasting what a method would cost, by running it a little. Trials count steps and not seconds,
 * so every machine forecasts alike. */
#ifndef CORE_SEARCH_INDEX_TRIALS_H
#define CORE_SEARCH_INDEX_TRIALS_H

#include "core/search/index/index_search.h"

enum { TRIAL_MOST_WORK = 2000000 };

/* What one method has cost at the last index tried, and would at the job's. {method} is ready. */
typedef struct {
    index_method method;
    int index;
    double before, latest, spent; /* the last is for all the trials */
    double forecast;
    bool is_bound; /* the next trial was given up, so the forecast may be far too low */
} growth;

/* Runs a method at ever greater indices, for a share of the lesser of its cost and its rival's.
 * Each index multiplies the work by a factor that itself grows with the index. Cycle types are left
 * out. */
void growth_extend(growth *g, index_search *s, double rival);

/* Whether the method costs less than that with all the job's conditions, which may prune in a way
 * that no smaller index shows. It is run at the job's own index, and sampled if that is not enough.
 */
bool trial_beats(index_search *s, index_method method, double rival);

#endif

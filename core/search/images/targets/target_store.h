/* The targets that a job has met, kept by name from one group to the next while they fit in some
 * hundreds of megabytes. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_TARGET_STORE_H
#define CORE_SEARCH_IMAGES_TARGETS_TARGET_STORE_H

#include "core/base/key_set.h"
#include "core/search/traces/traces.h"

typedef struct listed_target listed_target;

enum { TARGET_STORE_SMALL = 4 << 20 };

/* {0} is an empty one. */
typedef struct {
    key_set names;
    buffer entries;
    uint32_t latest;
} target_store;

/* What each of these two gives lasts until the next call of either, or for good if it takes less
 * than TARGET_STORE_SMALL bytes. A `socle` is listed as its automorphism group. */
stallings_status target_store_list(listed_target **t, target_store *store, const target_name *name,
                                   bool socle, stallings_error *error);

/* NULL when memory runs out. */
trace_search *target_store_traces(target_store *store, const target_name *name);

void target_store_clear(target_store *store);

#endif

/* Computing one unit and sending its result. */
#ifndef WORKER_UNIT_H
#define WORKER_UNIT_H

#include "worker/link.h"

/* What is kept from one unit to the next; {0} to begin with. */
typedef struct {
    watch watch; /* first, so that it leads to the rest */
    struct running_unit *running;
    census *census;
    census_spec spec;
    buffer spec_bytes;
    census_yield yield;
    buffer totals, sorted;
} unit_cache;

void unit_cache_clear(unit_cache *cache);

/* Runs the unit until its time is up, its rows are many, the daemon says hurry or the worker should
 * stop. Sends RESULT or FAILED, unless it is told to abandon the unit. */
void unit_run(unit_cache *cache, daemon_link *link, const wire_message *message);

#endif

/* What the steps of one long computation share: its watch, its memory and how it failed. A function
 * that takes a computation returns false, or NULL, once it has failed. */
#ifndef CORE_LINEAR_COMPUTATION_H
#define CORE_LINEAR_COMPUTATION_H

#include "core/base/watch.h"

/* {0} has no watch, and reports to nobody. */
typedef struct {
    watch *watch;
    const char *stage;
    stallings_error *error;
    double expected, done; /* work of the stage; 0 is expected if there is no telling */
    double work;           /* since the watch was asked */
    stallings_status status;
} computation;

static inline void computation_begin(computation *c, const char *stage, double expected)
{
    c->stage = stage;
    c->expected = expected;
    c->done = -c->work;
}

/* Asks the watch. */
bool computation_ask(computation *c);

/* Counts about that many nanoseconds of work, and asks the watch every few milliseconds. */
static inline bool computation_goes_on(computation *c, double work)
{
    return (c->work += work) < 4e6 ? !c->status : computation_ask(c);
}

/* Returns `ok`, and takes false to mean that memory ran out, unless the cause is known. */
static inline bool computation_check(computation *c, bool ok)
{
    if (!ok && !c->status)
        c->status = error_no_memory(c->error);
    return ok && !c->status;
}

/* Fails with STALLINGS_LIMIT if the machine has not that many bytes to spare. Linux would grant
 * them, and kill the process that touches them. */
bool computation_has_room(computation *c, double bytes);

/* An array of zeros, to free, if there is room for it. */
void *computation_array(computation *c, size_t count, size_t size);

#endif

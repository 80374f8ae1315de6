/* How a long computation shows its progress and learns that it should stop. */
#ifndef CORE_BASE_WATCH_H
#define CORE_BASE_WATCH_H

#include "core/base/error.h"

/* The head of a structure of the caller's. */
typedef struct watch {
    /* Called many times a second. `stage` is a constant such as "homology", and `share` is how much
     * of it is done, or negative if that is unknown. */
    bool (*goes_on)(struct watch *w, const char *stage, double share);
} watch;

/* STALLINGS_STOPPED if the caller has had enough. `w` may be NULL. */
static inline stallings_status watch_ask(watch *w, const char *stage, double share,
                                         stallings_error *error)
{
    return !w || w->goes_on(w, stage, share)
               ? STALLINGS_OK
               : error_set(error, STALLINGS_STOPPED, "stopped during %s", stage);
}

#endif

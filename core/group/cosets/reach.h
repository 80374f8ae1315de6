/* How far a computation whose size cannot be known beforehand may go: the caller's limit on cosets,
 * or else what memory allows, and the caller's word to stop. */
#ifndef CORE_GROUP_COSETS_REACH_H
#define CORE_GROUP_COSETS_REACH_H

#include "core/base/error.h"

typedef struct {
    stallings_limits limits;
    int64_t most;        /* cosets at one time */
    size_t coset_size;   /* bytes to a coset while `most` has yet to be fitted to memory; else 0 */
    const char *because; /* what `most` comes from */
} reach;

/* `limits` may be NULL. The computation needs about `coset_size` bytes for each coset. */
stallings_status reach_init(reach *r, const stallings_limits *limits, int ambient_rank,
                            size_t coset_size, stallings_error *error);

/* The lesser of `wanted` and the most cosets allowed. Only a large `wanted` makes it ask the system
 * how much memory there is. */
int64_t reach_allow(reach *r, int64_t wanted);

/* Tells the caller how things stand. STALLINGS_STOPPED if the caller has had enough. */
stallings_status reach_report(const reach *r, int64_t cosets, int64_t defined,
                              stallings_error *error);

#endif

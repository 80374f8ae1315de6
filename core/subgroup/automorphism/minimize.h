/* Whitehead minimization. While an automorphism makes a subgroup's graph smaller, a single move
 * does (Gersten, "On Whitehead's algorithm", 1984). A move with the multiplier m leaves as many
 * m-edges as there are hyperedges that meet both its set with m and the other letters, and changes
 * no other count of edges. So the best move for m is a minimum cut between m and its inverse. */
#ifndef CORE_SUBGROUP_AUTOMORPHISM_MINIMIZE_H
#define CORE_SUBGROUP_AUTOMORPHISM_MINIMIZE_H

#include "core/base/buffer.h"

/* As stallings_subgroup_minimize, but appends the moves to `run`, unless that is NULL. */
stallings_status minimize(stallings_subgroup **image, buffer *run, const stallings_subgroup *h,
                          stallings_error *error);

/* Whether h lies in no proper free factor: whether its least images use every generator. */
stallings_status minimize_fills(bool *fills, const stallings_subgroup *h, stallings_error *error);

#endif

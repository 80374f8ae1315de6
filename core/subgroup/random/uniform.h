/* Subgroups drawn uniformly by the size of their graph, after Bassino, Nicaud and Weil, "Random
 * generation of finitely generated subgroups of a free group" (2008).
 *
 * Each generator gets a uniform partial injection of the N vertices, or a permutation for finite
 * index, until the graph is connected and has no leaf but the base. Every subgroup is (N - 1)! of
 * those graphs. Only integers are used. The samples of a `random --vertices` job are defined by
 * this function, so its values must never change. */
#ifndef CORE_SUBGROUP_RANDOM_UNIFORM_H
#define CORE_SUBGROUP_RANDOM_UNIFORM_H

#include "core/stallings.h"

/* Refuses what uniform_subgroup would: a bad rank, no vertices, or over 2^30 possible edges. */
stallings_status uniform_check(int ambient_rank, int64_t vertices, stallings_error *error);

/* Uniform among the subgroups whose graph has that many vertices, or with `finite_index` among
 * those of that index. There is nothing to set up. Expected O(vertices * ambient rank). */
stallings_status uniform_subgroup(stallings_subgroup **h, int ambient_rank, int64_t vertices,
                                  bool finite_index, uint64_t seed, stallings_error *error);

#endif

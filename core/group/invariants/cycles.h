/* How words permute the cosets of a subgroup of finite index. */
#ifndef CORE_GROUP_INVARIANTS_CYCLES_H
#define CORE_GROUP_INVARIANTS_CYCLES_H

#include "core/subgroup/graph/graph.h"

/* An array to free, or NULL. Entry n, from 1 to V, is the number of the word's cycles of length n,
 * and entry 0 is their total. O(V * length). */
int32_t *cycles_count(const stallings_subgroup *h, const letter *word, size_t length);

/* At ambient rank 2, the genus of the dessin whose black vertices, white vertices and faces are the
 * cycles of a, b and ab. False when memory runs out. O(V). */
bool cycles_genus(int64_t *genus, const stallings_subgroup *h);

#endif

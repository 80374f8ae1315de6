/* How words permute the cosets of a subgroup of finite index. */
#ifndef CORE_GROUP_INVARIANTS_CYCLES_H
#define CORE_GROUP_INVARIANTS_CYCLES_H

#include "core/base/watch.h"
#include "core/group/invariants/action.h"
#include "core/word/words.h"

/* An array to free, or NULL. Entry n, from 1 to V, is the number of the word's cycles of length n,
 * and entry 0 is their total. O(V * length). */
int32_t *cycles_count(const stallings_subgroup *h, const letter *word, size_t length);

/* At ambient rank 2, the genus of the dessin whose black vertices, white vertices and faces are the
 * cycles of a, b and ab. False when memory runs out. O(V). */
bool cycles_genus(int64_t *genus, const stallings_subgroup *h);

/* Appends JSON: the descending sizes of the orbits on the cosets of the subgroup that the words
 * generate. Refuses infinite index, and words of another free group. O(V * letters). */
stallings_status cycles_append_orbits(buffer *out, const stallings_subgroup *h,
                                      const stallings_words *words, watch *w,
                                      stallings_error *error);

/* Refuses h unless its index is finite and each relator fixes every coset. `relators` may be NULL.
 * O(V * the letters of their roots). */
stallings_status cycles_check_watched(const stallings_subgroup *h, const stallings_words *relators,
                                      watch *w, stallings_error *error);

static inline stallings_status cycles_check_relators(const stallings_subgroup *h,
                                                     const stallings_words *relators,
                                                     stallings_error *error)
{
    return cycles_check_watched(h, relators, NULL, error);
}

#endif

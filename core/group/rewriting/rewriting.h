/* A presentation of a subgroup of finite index in a finitely presented group: Reidemeister and
 * Schreier's, simplified by Tietze moves. */
#ifndef CORE_GROUP_REWRITING_REWRITING_H
#define CORE_GROUP_REWRITING_REWRITING_H

#include "core/group/invariants/schreier.h"

/* The rank is 0 for the trivial group, and may pass STALLINGS_MAX_RANK, so the relators are not a
 * stallings_words. They are cyclically reduced, not empty, and come shortest first. */
typedef struct {
    size_t rank;
    stallings_words *generators; /* `rank` words of the whole group */
    size_t count;                /* of relators */
    schreier_letter *letters;
    size_t *starts; /* relator i is letters[starts[i] .. starts[i + 1]) */
} subgroup_presentation;

/* Presents h, as a subgroup of the group that the relators, or NULL, present. Refuses infinite
 * index, and relators that do not fix every coset. On failure *p is {0}. The time is close to
 * linear in the index times the relators' letters. */
stallings_status rewriting_present(subgroup_presentation *p, const stallings_subgroup *h,
                                   const stallings_words *relators, stallings_error *error);

/* Appends relator i, in the canonical spelling for p's rank. */
void rewriting_spell(buffer *out, const subgroup_presentation *p, size_t i);

/* {0} may be cleared. */
void rewriting_clear(subgroup_presentation *p);

#endif

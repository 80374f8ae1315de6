/* A presentation of a subgroup of finite index in a finitely presented group: Reidemeister and
 * Schreier's, simplified by Tietze moves. */
#ifndef CORE_GROUP_REWRITING_REWRITING_H
#define CORE_GROUP_REWRITING_REWRITING_H

#include "core/group/rewriting/tietze.h"

/* The rank is 0 for the trivial group, and may pass STALLINGS_MAX_RANK, so the relators are not a
 * stallings_words. They are cyclically reduced, not empty, and come shortest first. */
typedef struct {
    size_t rank;
    stallings_words *generators; /* `rank` words of the whole group */
    size_t count;                /* of relators */
    schreier_letter *letters;
    size_t *starts; /* relator i is letters[starts[i] .. starts[i + 1]) */

    /* The way back. Schreier's generators have the numbers of schreier_label, and any others follow
     * them, up to `numbers`. Generator i is number kept[i], and `dropped` defines the rest, as in
     * tietze.h. */
    size_t numbers;
    int32_t *kept;
    buffer dropped;
} subgroup_presentation;

/* Presents h, as a subgroup of the group that the relators, or NULL, present. Refuses infinite
 * index, and relators that do not fix every coset. On failure *p is {0}. The time is close to
 * linear in the index times the relators' letters. */
stallings_status rewriting_present(subgroup_presentation *p, const stallings_subgroup *h,
                                   const stallings_words *relators, stallings_error *error);

/* The relators as words, or NULL when memory runs out. The rank is at most STALLINGS_MAX_RANK, and
 * 0 becomes 1, with an empty word. */
stallings_words *rewriting_relators(const subgroup_presentation *p);

/* Appends relator i, in the canonical spelling for p's rank. */
void rewriting_spell(buffer *out, const subgroup_presentation *p, size_t i);

/* {0} may be cleared. */
void rewriting_clear(subgroup_presentation *p);

#endif

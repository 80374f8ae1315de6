/* Searching inside a subgroup H: any search runs on a presentation of H, and what it finds is
 * turned into a subgroup of the whole group, whose action is the one induced from H's. */
#ifndef CORE_SEARCH_INSIDE_INSIDE_H
#define CORE_SEARCH_INSIDE_INSIDE_H

#include "core/group/rewriting/rewriting.h"

/* {0} may be cleared. Once open it is only read, so threads may share it. */
typedef struct {
    stallings_words *relators; /* of H, whose generators their ambient rank counts */
    const stallings_subgroup *h;
    subgroup_presentation presented; /* in a free group, only its generators */
    schreier_letter *labels;         /* of the entries of h's table, unless the group is free */
} inside;

/* Presents h as stallings_subgroup_present does. With `relators` NULL or empty the whole group is
 * free, and h may have infinite index. h must outlive *s. */
stallings_status inside_open(inside *s, const stallings_subgroup *h,
                             const stallings_words *relators, stallings_error *error);

/* A subgroup of finite index in the group that s->relators present, as one of the whole group.
 * Close to linear in its table, as a rule. */
stallings_status inside_lift(stallings_subgroup **lifted, const inside *s,
                             const stallings_subgroup *k, stallings_error *error);

void inside_clear(inside *s);

#endif

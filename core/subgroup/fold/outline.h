/* The facts about a subgroup that do not depend on how its vertices are numbered. */
#ifndef CORE_SUBGROUP_FOLD_OUTLINE_H
#define CORE_SUBGROUP_FOLD_OUTLINE_H

#include "core/stallings.h"

typedef struct {
    int ambient_rank;
    int64_t vertices, edges, index;
    bool normal;
} outline;

/* O(1). */
outline outline_of(const stallings_subgroup *h);

/* The outline of what stallings_fold gives, in about half its time and memory. */
stallings_status outline_fold(outline *o, const stallings_words *generators,
                              stallings_error *error);

#endif

/* An intersection that its caller can give up on. */
#ifndef CORE_SUBGROUP_QUESTIONS_INTERSECT_H
#define CORE_SUBGROUP_QUESTIONS_INTERSECT_H

#include "core/stallings.h"

/* Hears how many vertices have been met: now and then, and at the end. A failure ends the work. */
typedef stallings_status (*product_watcher)(void *context, int64_t vertices,
                                            stallings_error *error);

/* As stallings_subgroup_intersect, for equal ambient ranks. `watch` may be NULL. */
stallings_status intersect_watched(stallings_subgroup **meet, const stallings_subgroup *h,
                                   const stallings_subgroup *k, product_watcher watch,
                                   void *context, stallings_error *error);

#endif

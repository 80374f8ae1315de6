/* The search by traces as a source of images. It has one level, for both generators: a batch is a
 * part, and a member a kernel's place there. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_TRACE_SOURCE_H
#define CORE_SEARCH_IMAGES_TARGETS_TRACE_SOURCE_H

#include "core/search/images/source.h"
#include "core/search/traces/traces.h"

typedef struct {
    image_source source;
    trace_search *traces;
    uint32_t part, place;
} trace_source;

/* It borrows both. NULL if `traces` is, or when memory runs out. */
image_source *trace_source_start(trace_source *s, trace_search *traces,
                                 const stallings_words *relators);

/* The action that was chosen, by the generators that `images` gives in the two. Its points are
 * numbered as in a coset table, unless it `keeps_points`. It is written in
 * `memory`, and its `to` is NULL when that runs out. O(degree * the images' letters). */
coset_action trace_source_action(const trace_source *s, const stallings_words *images,
                                 bool keeps_points, buffer *memory);

#endif

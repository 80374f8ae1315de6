/* The group's relators as loops at the identity of a quotient's table. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_LOOPS_H
#define CORE_SEARCH_NORMAL_ABELIAN_LOOPS_H

#include "core/search/normal/quotient/quotient.h"
#include "core/word/words.h"

typedef struct {
    int32_t v, generator;
    int times; /* forwards less backwards; not 0 */
} loop_edge;

/* However long its relator, a loop has each edge once. */
typedef struct {
    loop_edge *edges;
    int count;
} loop;

/* One for each relator. O(letters + size of the table). */
loop *loops_trace(arena *a, const quotient *q, const stallings_words *relators);

#endif

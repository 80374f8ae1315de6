/* One thread's copy of a search. Its rows are bare coset tables with no text, or for quotients
 * those of row.h. */
#ifndef CORE_SEARCH_ITERATOR_SEARCHER_H
#define CORE_SEARCH_ITERATOR_SEARCHER_H

#include "core/search/index/index_search.h"

/* {0} is ready, once the first two fields are set. */
typedef struct {
    watch watch; /* for the steps that no unit can be cut in */
    void *owner;
    const census_spec *source; /* what it read, or NULL if it was given words */
    index_search search;
    census_yield yield;
    bool has_group, is_open;
    bool has_pair_room; /* it was given bytes to keep pairs of permutations in */
} searcher;

/* Takes up a group, with copies of all the words. The query's indices are within the limits. */
stallings_status searcher_start(searcher *s, const stallings_words *relators,
                                const stallings_query *query, stallings_error *error);

/* The same from the texts of a spec, which is borrowed. `notes` may be NULL. */
stallings_status searcher_read(searcher *s, const census_spec *spec, buffer *notes,
                               stallings_error *error);

/* Takes up the group that another has, whose passport this is, and opens no method. Only reads the
 * other's problem. */
stallings_status searcher_copy(searcher *s, const searcher *other, const char *passport_text,
                               stallings_error *error);

/* Runs the whole search into `yield` and returns true, if that takes less than choosing a method
 * would. */
bool searcher_finish_if_small(searcher *s);

/* Opens the fastest method, and leaves its number in `search.spec.method`. */
stallings_status searcher_choose(searcher *s, stallings_error *error);

/* The subgroup of the first row, which is taken off, or NULL when memory runs out. O(its table). */
stallings_subgroup *searcher_take_row(reader *rows, int ambient_rank);

void searcher_clear(searcher *s);

#endif

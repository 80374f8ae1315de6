/* What a stallings_search can do beyond the public header: any `index` or `quotients` job of one
 * group, but for its invariants and its SQL condition. */
#ifndef CORE_SEARCH_ITERATOR_ITERATOR_H
#define CORE_SEARCH_ITERATOR_ITERATOR_H

#include "core/census/census.h"
#include "core/census/row.h"

/* As stallings_search_start, with only the threads and the progress from `query`. The spec's texts
 * must outlive the search. Appends to `notes` what could surprise in reading them. */
stallings_status iterator_start(stallings_search *search, const census_spec *spec,
                                const stallings_query *query, buffer *notes,
                                stallings_error *error);

/* As stallings_search_next, for a spec of quotients. The row lasts until the next call, and has no
 * vertices when all have been given. */
stallings_status iterator_next_quotient(row *r, stallings_search *search, stallings_error *error);

#endif

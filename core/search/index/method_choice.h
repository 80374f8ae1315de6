/* Choosing the method for a group. Sims' search and the search over images are both run at small
 * indices, and their growth is carried on to the job's. It counts steps and not seconds, so every
 * machine chooses alike. */
#ifndef CORE_SEARCH_INDEX_METHOD_CHOICE_H
#define CORE_SEARCH_INDEX_METHOD_CHOICE_H

#include "core/search/index/index_search.h"

/* Takes a small share of the search's own time, and some 50 ms at most. */
index_method index_search_choose(index_search *s);

#endif

/* Relators for the search over images, read off the table of a finite group.
 *
 * A presentation may say nothing of a few generators until the last one comes in, and then all
 * their images are tried. The table has the relations among any of them. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_TABLE_RELATORS_H
#define CORE_SEARCH_NORMAL_NONABELIAN_TABLE_RELATORS_H

#include "core/base/arena.h"
#include "core/word/words.h"

/* For each of some generators, a few relators of the subgroup that those up to it generate; or
 * NULL. `trivial` is the trivial subgroup's preimage. O(its index * the generators' letters), and
 * O(size) for each generator that the earlier ones do not give. */
stallings_words *table_relators(arena *a, const stallings_words *generators,
                                const stallings_subgroup *trivial);

#endif

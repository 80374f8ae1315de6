/* Relators for the search for images, read off the table of a finite group.
 *
 * A presentation may say nothing of a few generators until the last one comes in, and then all
 * their images are tried. The table has the relations among any of them. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_CONSEQUENCES_H
#define CORE_SEARCH_NORMAL_NONABELIAN_CONSEQUENCES_H

#include "core/search/normal/nonabelian/generator_order.h"

/* Gives each step a few relators of the subgroup that the generators up to it generate. `trivial`
 * is the trivial subgroup's preimage. O(size) for each generator that the earlier ones do not give.
 */
void consequences_add(arena *a, order_step *steps, const stallings_subgroup *trivial);

#endif

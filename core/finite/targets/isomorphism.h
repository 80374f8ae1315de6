/* Isomorphisms between numbered groups, by a backtrack search over the generators' images. */
#ifndef CORE_FINITE_TARGETS_ISOMORPHISM_H
#define CORE_FINITE_TARGETS_ISOMORPHISM_H

#include "core/finite/targets/target.h"

/* The targets need their elements and generators only. STALLINGS_LIMIT is for a search of over
 * about a minute, and for 2^63 automorphisms or more. */

/* Sets t's automorphisms, as permutations of the elements. */
stallings_status isomorphism_find_all(target *t);

stallings_status isomorphism_exists(bool *exists, const target *from, const target *to);

#endif

/* The choice of a normal subgroup's parent: the parent of N is the M for which M/N is the first
 * minimal normal subgroup of G/N, in the order of minimal_normal_compare.
 *
 * Any other minimal normal subgroup of G/N meets M/N trivially, so it is a *lift* of one of G/M: a
 * normal subgroup that maps one to one onto it. Here they are all found in the table of G/N.
 * abelian/parent_test.h nearly always decides without it. */
#ifndef CORE_SEARCH_NORMAL_QUOTIENT_PARENT_H
#define CORE_SEARCH_NORMAL_QUOTIENT_PARENT_H

#include "core/search/normal/quotient/extension.h"

/* Whether M is the parent of N. If so, and `go_on`, it sets all the rest of `whole`. `centralizes`
 * says which minimal normal subgroups of G/M act trivially on an abelian kernel, and is NULL for
 * any other. */
bool parent_confirm(arena *a, extension *e, const bool *centralizes, bool go_on);

#endif

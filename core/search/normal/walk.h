/* Running one unit of the lattice, and cutting what is left of it.
 *
 * A position is a node's digits, of two bytes each, big-endian. A unit goes straight down to its
 * start, and is cut at digits not yet reached, so neither costs more where a node has more
 * children.
 */
#ifndef CORE_SEARCH_NORMAL_WALK_H
#define CORE_SEARCH_NORMAL_WALK_H

#include "core/search/normal/lattice.h"
#include "core/search/problem/results.h"

/* It starts as {0} with the first two set. */
typedef struct {
    lattice *lattice;
    index_results *results;
    buffer path;
    table table; /* grown as needed */
    int table_capacity;
} lattice_walk;

/* Adds to the yield. False if memory ran out, and then the lattice is spoilt. */
bool lattice_walk_run(census_yield *yield, lattice_walk *w, census_unit *unit);

/* Frees all but the first two. */
void lattice_walk_clear(lattice_walk *w);

#endif

/* The number a(n) of subgroups of index n in a free product of cyclic groups. With h(n) the number
 * of its homomorphisms to S_n, a product of numbers of permutations with x^m = 1,
 *
 *     a(n) = h(n) / (n-1)! - sum over i < n of a(i) h(n-i) / (n-i)!
 *
 * (Dey, "Schreier systems in free products", 1965). For a free group it is M. Hall's ("Subgroups of
 * finite index in free groups", 1949). It sizes a census and checks it; no total comes from it. */
#ifndef CORE_SEARCH_PROBLEM_FORMULA_H
#define CORE_SEARCH_PROBLEM_FORMULA_H

#include "core/census/census.h"

typedef struct {
    bool is_free;                            /* the group is; else Dey's name goes with it */
    int64_t subgroups[CENSUS_MAX_INDEX + 1]; /* by index; -1 if beyond 63 bits */
    double total;                            /* in the spec's range of indices, rounded */
    double classes; /* the same, each divided by its index: few have fewer conjugates than that */
} index_formula;

/* False unless the census is all the subgroups, or classes, of some indices in one group whose
 * relators are powers of generators. Some milliseconds at most. */
bool index_formula_find(index_formula *f, const census_spec *spec);

#endif

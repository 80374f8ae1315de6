/* The children N of M with M/N a given socle T.
 *
 * G acts on M/N by conjugation, which is a map to Aut(T) that takes M onto T, and N is the kernel
 * on M. So N is one class of such maps under conjugation in Aut(T). A step's first place chooses
 * the map from G/M to Out(T), and each later one a generator's image (socle_maps.h).
 *
 * A function that takes an arena, or a step, leaves by its workspace when memory runs out. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_STEP_H
#define CORE_SEARCH_NORMAL_NONABELIAN_STEP_H

#include "core/search/images/targets/target_store.h"
#include "core/search/normal/quotient/extension.h"

/* The groups of order at most 500,000 that can be a minimal normal subgroup and are not abelian. */
enum { SOCLE_COUNT = 50 };

typedef struct nonabelian nonabelian;
typedef struct nonabelian_step nonabelian_step;

/* For one search. It borrows the relators, and the store unless that is NULL. Positions depend on
 * the relators and the bound. With `is_plain` it keeps no maps. NULL when memory runs out. */
nonabelian *nonabelian_new(const stallings_words *relators, int max_index, target_store *store,
                           bool is_plain);

/* NULL is allowed. */
void nonabelian_free(nonabelian *n);

/* They increase with t; any past the bound is INT_MAX. O(1). */
int nonabelian_order(const nonabelian *n, int t);

/* Learns more relators from the table of a finite G, which moves no position. */
void nonabelian_learn(arena *a, nonabelian *n, const stallings_subgroup *trivial);

/* NULL if the step is surely empty. It lasts until the next is opened at the same depth, which is
 * at most MAX_STEPS. */
nonabelian_step *nonabelian_open(arena *a, nonabelian *n, int depth, const quotient *q, int t);

int nonabelian_places(const nonabelian_step *s);

/* Starts a place, after the earlier ones have their digits. Its own lies from *first to before the
 * number returned. */
int nonabelian_begin(nonabelian_step *s, int place, int *first);

/* The first digit, from `first` to before `end`, that may do; or `end`. It may stop early, at one
 * that does not. */
int nonabelian_skip(nonabelian_step *s, int place, int first, int end);

/* Sets the digit. Returns whether a least map can start so. */
bool nonabelian_choose(nonabelian_step *s, int place, int digit);

/* With all digits chosen. It is PARENT_NO too unless M maps onto T, as a minimal normal subgroup.
 */
parent_verdict nonabelian_verdict(nonabelian_step *s);

/* The table of that child, after the verdict. */
extension nonabelian_extend(arena *a, const nonabelian_step *s);

#endif

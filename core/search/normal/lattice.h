/* The normal subgroups of a group, up to some index, as a tree of small choices.
 *
 * The parent of N is the M for which M/N is the first minimal normal subgroup of G/N. A step from M
 * chooses a socle and then a map to its automorphisms, or a prime, a module, a lead and then each
 * coefficient. Every choice is a node, and its number is one digit of the position. The last of a
 * step is a subgroup if M is its parent. docs/normal.md has the proof. The two kinds of step are
 * Firth and Holt's. */
#ifndef CORE_SEARCH_NORMAL_LATTICE_H
#define CORE_SEARCH_NORMAL_LATTICE_H

#include "core/base/arena.h"
#include "core/group/invariants/action.h"
#include "core/search/images/targets/target_store.h"
#include "core/search/problem/problem.h"

typedef struct lattice lattice;

typedef enum {
    CHOICE_NONE,
    CHOICE_TARGET,
    CHOICE_IMAGE,
    CHOICE_MODULE,
    CHOICE_LEAD,
    CHOICE_COEFFICIENT
} choice_kind;

typedef struct {
    choice_kind kind;
    int level; /* how many steps lead to the M that it goes from */
    int place; /* the number of the image or coefficient */
} choice;

typedef struct {
    choice made;
    int digit;
    int index; /* of the subgroup, if the choice ends a step; else 0 */

    /* Set by lattice_visit. Its children have the digits from `next` to before `end`. */
    choice below;
    int next, end;
} lattice_node;

/* What the caller wants of a node. */
typedef enum {
    WANT_NOTHING, /* but to go below it */
    WANT_TABLE,
    WANT_COUNT,
    WANT_ALL_COUNTS /* or, in place of its children, the count of all below it too */
} lattice_want;

/* Subgroups of one index. */
typedef struct {
    int index, count;
    coset_action regular; /* if the table is wanted; it lasts until the next call */
} lattice_found;

/* It searches a simplified presentation, and gives tables in the problem's own generators.
 * Positions depend on the relators alone. A plain lattice takes no shortcut. NULL if memory runs
 * out. */
lattice *lattice_new(const index_problem *p, target_store *targets, bool is_plain);
void lattice_free(lattice *l);

/* Starts a spell of work, whose long steps ask `w` unless it is NULL. The functions below leave by
 * the workspace's `no_memory`, after which the lattice can only be freed. */
workspace *lattice_begin(lattice *l, watch *w);

static inline lattice_node lattice_root(void)
{
    return (lattice_node){.index = 1};
}

/* The child with the parent's `next` digit, or a later one if those between are surely empty; and
 * moves `next` past it. False if there is none. It is quick. */
bool lattice_next_child(lattice *l, lattice_node *child, lattice_node *parent);

/* Does the node's work. Its ancestors must be the last nodes opened at their depths. */
lattice_found lattice_visit(lattice *l, lattice_node *node, lattice_want want);

#endif

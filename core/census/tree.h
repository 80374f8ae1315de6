/* A census that is a search tree. A search says how to move in its tree; walk.c runs units of it,
 * sample.c estimates them, and plan.c the whole.
 *
 * A node's position extends its parent's, and siblings come in increasing order, so depth-first
 * order is the order of positions. A node holds at most one result, whose position is the node's.
 */
#ifndef CORE_CENSUS_TREE_H
#define CORE_CENSUS_TREE_H

#include "core/census/census.h"

typedef struct tree tree;

typedef struct {
    bool (*root)(tree *t);   /* goes to the root; false if the tree is empty */
    bool (*down)(tree *t);   /* goes to the first child; false, staying, if there is none */
    bool (*across)(tree *t); /* goes to the next sibling; false, at the parent, if there is none */
    void (*up)(tree *t);     /* goes to the parent */
    void (*visit)(tree *t);  /* adds the node's result, if it has one, to the yield */

    /* Visits the node and all below it, and returns true. If `work` reaches `until` first, it
     * returns false at the first node not visited. */
    bool (*sweep)(tree *t, uint64_t until);

    /* How many digits of the node's position decide the shard of all below it; more than it has if
     * that is still open. If this is NULL, the spec's `shard_depth` says. */
    size_t (*dealt_digits)(const tree *t);
} tree_moves;

struct tree {
    census census;
    const tree_moves *moves;
    int depth;
    span position;
    size_t digit_size; /* bytes in one digit of a position */

    /* Whether results are spread through the tree, so that they measure effort. Else nodes do. */
    bool dense;

    /* Whether subtrees differ too much for any estimate. Then work measures effort. */
    bool is_lopsided;

    span from; /* the start of the unit that is being run */
    census_yield *yield;
    uint64_t nodes; /* reached so far */
    uint64_t work;  /* done so far, in steps of some ten nanoseconds */
};

/* The `plan` and `run` of a census that is a tree. */
stallings_status tree_plan(census_plan *plan, census *c, stallings_error *error);
stallings_status tree_run(census_yield *yield, census *c, census_unit *unit,
                          stallings_error *error);

/* How a node and its subtree lie in a unit of this shard. */
typedef enum {
    NODE_OUTSIDE, /* nothing of it belongs */
    NODE_PAST,    /* nor does anything later */
    NODE_PASSAGE, /* its own result does not belong, but some below may */
    NODE_BORDER,  /* its own result belongs, but some below may not */
    NODE_INSIDE   /* all of it belongs */
} node_place;

node_place tree_place(const tree *t, span from, span to);

/* The digit of the child that leads to the unit's start, or 0. `down` may pass over lesser ones. */
uint32_t tree_digit_to_start(const tree *t);

/* Goes to the first node after the current one's subtree, if there is one. */
bool tree_skip_subtree(tree *t);

/* Estimates the effort of a unit, with about `work` steps. Leaves the tree anywhere. */
double tree_estimate(tree *t, span from, span to, uint64_t work);

/* The body of a `sweep`, to be inlined with a search's own moves. `shortcut` may deal with a whole
 * subtree and return true. */
__attribute__((always_inline)) static inline bool
tree_sweep(tree *t, uint64_t until, bool (*down)(tree *), bool (*across)(tree *),
           void (*visit)(tree *), bool (*shortcut)(tree *))
{
    int floor = t->depth;
    do {
        if (!shortcut(t)) {
            visit(t);
            if (down(t))
                continue;
        }
        do {
            if (t->depth == floor)
                return true;
        } while (!across(t));
    } while (t->work < until);
    return false;
}

#endif

/* A spanning tree that suits elimination. Any tree gives the homology, but this one leaves a
 * smaller dense part than Schreier's. Edge e leaves coset e / ambient rank by generator e % ambient
 * rank. */
#ifndef CORE_GROUP_INVARIANTS_TREE_H
#define CORE_GROUP_INVARIANTS_TREE_H

#include "core/group/invariants/schreier.h"
#include "core/linear/smith/sparse.h"

static inline size_t tree_edges(const coset_action *a)
{
    return (size_t)a->degree * (size_t)a->ambient_rank;
}

/* Labels the table as schreier_label does, but with no tree: edge e is generator e. */
void tree_label_edges(schreier_letter *label, const coset_action *a);

/* Changes those labels to a tree's, given the relators' loops in them. */
bool tree_choose(schreier_letter *label, const coset_action *a, const sparse_matrix *loops,
                 computation *c);

#endif

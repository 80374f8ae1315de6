/* Estimating a search tree by walking a thinned copy of it.
 *
 * A node that is kept with chance p stands for 1/p of them, so every estimate is unbiased (Knuth,
 * "Estimating the efficiency of backtrack programs", 1975). Single random paths nearly all die
 * early in a lopsided tree. So nodes are put in strata, and a node's chance follows its share of
 * its stratum so far, which keeps some nodes of every stratum, however thin the way to it (Chen,
 * "Heuristic sampling", 1992). */
#ifndef CORE_CENSUS_SAMPLE_H
#define CORE_CENSUS_SAMPLE_H

#include "core/base/rng.h"
#include "core/census/tree.h"

enum { SAMPLE_MAX_FLOOR = 512 };

typedef struct {
    tree *tree;
    span from, to;
    rng rng;

    /* A stratum is a level, or with this the nodes of a level whose greatest digits are alike. That
     * digit says how many words, or cosets, are used up, and so how much can lie below. */
    bool by_digit;

    size_t floor; /* if not 0: go no deeper than so many digits, and measure `width` */
} sampler;

typedef struct {
    bool thinned, unfinished, met_floor;
    double nodes, results, bytes;
    double kept_nodes, kept_results;    /* those that it really met */
    double width[SAMPLE_MAX_FLOOR + 1]; /* what a deal of shards at each depth has to deal */
} sample;

/* Keeps about `breadth` nodes of a stratum each time its total grows e-fold. It is unfinished if
 * the tree's work reaches `until`. Shards are dealt by its walks by level, so those must never
 * change. */
void sample_walk(sample *found, sampler *s, double breadth, uint64_t until);

/* Walks ever broader copies while `work` allows, and gives the last. Returns its breadth. */
double sample_broadly(sample *found, sampler *s, uint64_t work);

static inline double sample_effort(const sample *found, const tree *t)
{
    return t->dense ? found->results : found->nodes;
}

#endif

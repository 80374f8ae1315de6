/* Cutting down the bases that have to be tried, for graphs that are almost symmetric: there every
 * comparison of two tables runs long, and none ends in a symmetry that would spare others.
 *
 * `candidate` has an entry for each vertex of h, which has no tail. What is kept depends on the
 * graph alone, not on its numbering. Both return false when memory runs out. */
#ifndef CORE_SUBGROUP_GRAPH_CANDIDATES_H
#define CORE_SUBGROUP_GRAPH_CANDIDATES_H

#include "core/subgroup/graph/graph.h"

/* Colours the vertices by their letters and the lengths of certain cycles through them, and makes
 * those of the rarest colour the candidates. O(E). */
bool candidates_keep_rarest(bool *candidate, const stallings_subgroup *h);

/* Drops candidates of degree 2 whose table is not the least of the candidates'. It leaves a few to
 * each strand, or one orbit of a cycle. Expected O(E log V). */
bool candidates_thin_strands(bool *candidate, const stallings_subgroup *h);

#endif

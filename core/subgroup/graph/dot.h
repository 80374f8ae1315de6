/* Graphs in Graphviz's DOT language, with one colour to a generator and a double ring on the base.
 * Only numbers and canonical letters are written, so nothing needs escaping. */
#ifndef CORE_SUBGROUP_GRAPH_DOT_H
#define CORE_SUBGROUP_GRAPH_DOT_H

#include "core/base/buffer.h"
#include "core/subgroup/graph/basis.h"

enum { DOT_MAX_EDGES = 2000 };

typedef enum { EDGE_PLAIN, EDGE_IN_TREE, EDGE_OUTSIDE_TREE, EDGE_TO_FOLD } edge_style;
typedef enum { LOOP_ANYWHERE, LOOP_EAST, LOOP_WEST, LOOP_NORTH, LOOP_SOUTH } loop_side;

typedef struct {
    vertex from, to;
    letter label; /* a generator, never an inverse */
    edge_style style;
    loop_side side;
} drawn_edge;

/* Appends a whole picture of h, with its spanning tree solid and the other edges dashed. More than
 * DOT_MAX_EDGES edges are refused. O(E). */
stallings_status dot_write(buffer *out, const stallings_subgroup *h, stallings_error *error);

/* The pieces, for pictures of several graphs. Each graph's vertices have `prefix` before their
 * names. dot_open leaves a brace for the caller to close. */
void dot_open(buffer *out, const char *graph_attributes);
void dot_vertex(buffer *out, const char *prefix, vertex v, bool is_base, bool numbered);
void dot_edge(buffer *out, const char *prefix, drawn_edge e, int ambient_rank);

/* How a subgroup's picture shows the arc, which leaves v with a generator. */
drawn_edge dot_edge_of(const basis *b, vertex v, uint32_t arc);

/* Refuses a graph of more than `limit` edges as too large to draw. */
stallings_status dot_check_size(int64_t edges, int limit, stallings_error *error);

#endif

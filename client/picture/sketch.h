/* A small labelled graph on a page, folded one pair of edges at a time. Its vertices keep their
 * places as far as they can, so that the eye can follow them from one step to the next. */
#ifndef CLIENT_PICTURE_SKETCH_H
#define CLIENT_PICTURE_SKETCH_H

#include "core/subgroup/graph/dot.h"

enum { SKETCH_MAX_EDGES = 40, SKETCH_MAX_VERTICES = SKETCH_MAX_EDGES + 1 };

typedef struct {
    double x, y; /* an edge is about 1 long */
} point;

/* The graph is connected. Every edge's letter is a generator, never an inverse. */
typedef struct {
    int ambient_rank, count;
    vertex base;
    drawn_edge edges[SKETCH_MAX_EDGES];
    point places[SKETCH_MAX_VERTICES];
} sketch;

void sketch_add_edge(sketch *s, vertex from, letter x, vertex to);
bool sketch_has_vertex(const sketch *s, vertex v);

/* Finds two edges i < j with one letter and a common start or a common end. */
bool sketch_find_fold(int *i, int *j, const sketch *s);
void sketch_fold(sketch *s, int i, int j);

/* Puts the vertices in a ring round the base. */
void sketch_scatter(sketch *s);

/* Moves the vertices until their distances on the page are near those in the graph, and turns each
 * loop away from the other edges at its vertex. */
void sketch_arrange(sketch *s);

#endif

/* The layout is stress majorization (Gansner, Koren and North, "Graph drawing by stress
 * majorization"), started from the places of the step before. */
#include "client/picture/sketch.h"

#include <math.h>

enum { ROUNDS = 300, FAR = 2 * SKETCH_MAX_VERTICES };

typedef int distances[SKETCH_MAX_VERTICES][SKETCH_MAX_VERTICES];

void sketch_add_edge(sketch *s, vertex from, letter x, vertex to)
{
    s->edges[s->count++] =
        x % 2 ? (drawn_edge){to, from, letter_inverse(x)} : (drawn_edge){from, to, x};
}

bool sketch_has_vertex(const sketch *s, vertex v)
{
    for (int k = 0; k < s->count; k++)
        if (s->edges[k].from == v || s->edges[k].to == v)
            return true;
    return v == s->base;
}

bool sketch_find_fold(int *i, int *j, const sketch *s)
{
    for (*j = 1; *j < s->count; ++*j) {
        for (*i = 0; *i < *j; ++*i) {
            drawn_edge e = s->edges[*i];
            drawn_edge f = s->edges[*j];
            if (e.label == f.label && (e.from == f.from || e.to == f.to))
                return true;
        }
    }
    return false;
}

void sketch_fold(sketch *s, int i, int j)
{
    drawn_edge e = s->edges[i];
    drawn_edge f = s->edges[j];
    vertex kept = e.from == f.from ? e.to : e.from;
    vertex lost = e.from == f.from ? f.to : f.from;
    s->count--;
    for (int k = 0; k < s->count; k++) {
        drawn_edge g = s->edges[k + (k >= j)];
        s->edges[k] =
            (drawn_edge){g.from == lost ? kept : g.from, g.to == lost ? kept : g.to, g.label};
    }
    if (s->base == lost)
        s->base = kept;
    point *p = &s->places[kept];
    *p = (point){(p->x + s->places[lost].x) / 2, (p->y + s->places[lost].y) / 2};
}

void sketch_scatter(sketch *s)
{
    int count = 0;
    for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++)
        count += v != s->base && sketch_has_vertex(s, v);
    for (vertex v = 0, i = 0; v < SKETCH_MAX_VERTICES; v++) {
        if (v != s->base && sketch_has_vertex(s, v)) {
            double angle = 2 * M_PI * i++ / count;
            double radius =
                1 + 0.01 * i; /* out of true, or a symmetric layout may never untangle */
            s->places[v] = (point){-radius * cos(angle), radius * sin(angle)};
        }
    }
}

static void measure(distances d, const sketch *s)
{
    for (vertex u = 0; u < SKETCH_MAX_VERTICES; u++)
        for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++)
            d[u][v] = u == v ? 0 : FAR;
    for (const drawn_edge *e = s->edges; e < s->edges + s->count; e++)
        d[e->from][e->to] = d[e->to][e->from] = e->from != e->to;
    for (vertex w = 0; w < SKETCH_MAX_VERTICES; w++)
        for (vertex u = 0; u < SKETCH_MAX_VERTICES; u++)
            for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++)
                if (d[u][w] + d[w][v] < d[u][v])
                    d[u][v] = d[u][w] + d[w][v];
}

/* The direction from p to q. */
static point towards(point p, point q)
{
    double length = hypot(q.x - p.x, q.y - p.y);
    return length > 0 ? (point){(q.x - p.x) / length, (q.y - p.y) / length} : (point){1, 0};
}

/* Moves v to the weighted mean of where each other vertex would have it. */
static void move(sketch *s, vertex v, const int *distance)
{
    point sum = {0, 0};
    double total = 0;
    for (vertex u = 0; u < SKETCH_MAX_VERTICES; u++) {
        if (u == v || distance[u] == FAR)
            continue;
        double weight = 1.0 / (distance[u] * distance[u]);
        point way = towards(s->places[u], s->places[v]);
        sum.x += weight * (s->places[u].x + distance[u] * way.x);
        sum.y += weight * (s->places[u].y + distance[u] * way.y);
        total += weight;
    }
    if (total > 0)
        s->places[v] = (point){sum.x / total, sum.y / total};
}

static const point sides[] = {
    [LOOP_EAST] = {1, 0}, [LOOP_WEST] = {-1, 0}, [LOOP_NORTH] = {0, 1}, [LOOP_SOUTH] = {0, -1}};

/* How much the edges at the loop's vertex, and the loops before it, are in the way on that side. */
static double crowding(const sketch *s, const drawn_edge *loop, loop_side side)
{
    vertex v = loop->from;
    double sum = 0;
    for (const drawn_edge *e = s->edges; e < s->edges + s->count; e++) {
        if ((e->from != v && e->to != v) || (e->from == e->to && e >= loop))
            continue;
        point way = e->from == e->to ? sides[e->side]
                                     : towards(s->places[v], s->places[e->from + e->to - v]);
        sum += exp(4 * (way.x * sides[side].x + way.y * sides[side].y));
    }
    return sum;
}

void sketch_arrange(sketch *s)
{
    distances d;
    measure(d, s);
    for (int round = 0; round < ROUNDS; round++)
        for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++)
            move(s, v, d[v]);
    for (drawn_edge *e = s->edges; e < s->edges + s->count; e++) {
        if (e->from != e->to)
            continue;
        e->side = LOOP_EAST;
        for (loop_side side = LOOP_WEST; side <= LOOP_SOUTH; side++)
            if (crowding(s, e, side) < crowding(s, e, e->side))
                e->side = side;
    }
}

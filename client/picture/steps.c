/* The frames of a folding, set in rows like words on a page. Each shows a graph with the next two
 * edges to be folded drawn thick. Graphviz is given the vertices' places and draws the edges. */
#include "client/picture/steps.h"

#include "client/picture/sketch.h"
#include "core/subgroup/graph/basis.h"

#include <math.h>
#include <stdio.h>

/* In points. */
enum { EDGE_LENGTH = 58, MARGIN = 38, PAGE_WIDTH = 760 };

typedef struct {
    buffer *out;
    int frames;
    point corner;  /* the top left of the next frame */
    double bottom; /* of the row at hand */
} page;

/* Takes room for the next frame, and returns where the sketch's origin falls. */
static point place_frame(point *corner, page *p, const sketch *s)
{
    point low = s->places[s->base];
    point high = low;
    for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++) {
        if (sketch_has_vertex(s, v)) {
            low = (point){fmin(low.x, s->places[v].x), fmin(low.y, s->places[v].y)};
            high = (point){fmax(high.x, s->places[v].x), fmax(high.y, s->places[v].y)};
        }
    }
    double width = (high.x - low.x) * EDGE_LENGTH + 3 * MARGIN;
    if (p->corner.x > 0 && p->corner.x + width > PAGE_WIDTH)
        p->corner = (point){0, p->bottom};
    *corner = p->corner;
    p->corner.x += width;
    p->bottom = fmin(p->bottom, corner->y - (high.y - low.y) * EDGE_LENGTH - 2.5 * MARGIN);
    return (point){corner->x + 1.5 * MARGIN - low.x * EDGE_LENGTH,
                   corner->y - 1.25 * MARGIN - high.y * EDGE_LENGTH};
}

static void draw_frame(page *p, sketch *s, const char *caption, bool numbered)
{
    sketch_arrange(s);
    point corner;
    point origin = place_frame(&corner, p, s);
    char prefix[16];
    snprintf(prefix, sizeof prefix, "s%d_", ++p->frames);
    buffer_printf(
        p->out, "{\n  %scaption [label=\"%d. %s\", shape=plain, fontsize=13, pos=\"%.0f,%.0f\"];\n",
        prefix, p->frames, caption, (corner.x + p->corner.x) / 2, corner.y);
    for (vertex v = 0; v < SKETCH_MAX_VERTICES; v++) {
        if (!sketch_has_vertex(s, v))
            continue;
        dot_vertex(p->out, prefix, v, v == s->base, numbered);
        buffer_printf(p->out, "  %s%d [pos=\"%.0f,%.0f\"];\n", prefix, v,
                      origin.x + s->places[v].x * EDGE_LENGTH,
                      origin.y + s->places[v].y * EDGE_LENGTH);
    }
    for (int k = 0; k < s->count; k++)
        dot_edge(p->out, prefix, s->edges[k], s->ambient_rank);
    buffer_add_text(p->out, "}\n");
}

/* Where the letter leads from v, which has it. */
static vertex follow(const sketch *s, vertex v, letter x)
{
    const drawn_edge *e = s->edges;
    while (e->label != (x & ~1) || (x % 2 ? e->to : e->from) != v)
        e++;
    return x % 2 ? e->from : e->to;
}

/* Draws h, with its vertices where the folded sketch has them. */
static void draw_result(page *p, const sketch *folded, const stallings_subgroup *h)
{
    basis b;
    if (!basis_init(&b, h)) {
        p->out->failed = true;
        return;
    }
    sketch s = {.ambient_rank = h->ambient_rank};
    vertex old[SKETCH_MAX_VERTICES];
    for (vertex v = 0; v < h->vertices; v++) {
        old[v] = v ? follow(folded, old[b.parent[v]], b.entry[v]) : folded->base;
        s.places[v] = folded->places[old[v]];
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
            if (h->label[arc] % 2 == 0)
                s.edges[s.count++] = dot_edge_of(&b, v, arc);
    }
    basis_clear(&b);
    draw_frame(p, &s, "folded", true);
}

static stallings_status draw(buffer *out, sketch *s, const stallings_subgroup *h,
                             stallings_error *error)
{
    page p = {out};
    dot_open(out, "layout=nop, pad=0.2");
    sketch_scatter(s);
    for (int i = 0, j = 0; sketch_find_fold(&i, &j, s); sketch_fold(s, i, j)) {
        s->edges[i].style = s->edges[j].style = EDGE_TO_FOLD;
        char caption[sizeof "fold " + LETTER_MAX_TEXT] = "fold ";
        letter_spell(caption + sizeof "fold", s->edges[i].label, s->ambient_rank);
        draw_frame(&p, s, caption, false);
    }
    if (s->count > stallings_subgroup_edges(h))
        draw_frame(&p, s, "cut hanging trees", false);
    draw_result(&p, s, h);
    buffer_add_text(out, "}\n");
    return out->failed ? error_no_memory(error) : STALLINGS_OK;
}

stallings_status steps_of_graph(buffer *out, const labelled_graph *graph,
                                const stallings_subgroup *h, stallings_error *error)
{
    if (dot_check_size((int64_t)graph->edge_count, SKETCH_MAX_EDGES, error))
        return STALLINGS_LIMIT;
    sketch s = {.ambient_rank = graph->ambient_rank, .base = (vertex)graph->base};
    for (size_t i = 0; i < graph->edge_count; i++)
        sketch_add_edge(&s, (vertex)graph->edges[i].from, graph->edges[i].label,
                        (vertex)graph->edges[i].to);
    return draw(out, &s, h, error);
}

stallings_status steps_of_words(buffer *out, const stallings_words *words,
                                const stallings_subgroup *h, stallings_error *error)
{
    if (dot_check_size((int64_t)words_start(words, words->count), SKETCH_MAX_EDGES, error))
        return STALLINGS_LIMIT;
    sketch s = {.ambient_rank = words->ambient_rank};
    vertex made = 0;
    for (size_t i = 0; i < words->count; i++) {
        size_t length = words_length(words, i);
        for (size_t j = 0; j < length; j++) {
            vertex from = j ? made : 0;
            sketch_add_edge(&s, from, words_at(words, i)[j], j + 1 < length ? ++made : 0);
        }
    }
    return draw(out, &s, h, error);
}

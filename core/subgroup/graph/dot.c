/* Writing DOT. */
#include "core/subgroup/graph/dot.h"

#include <inttypes.h>
#include <stdio.h>

enum { COLOUR_SIZE = 24 };

/* The first colours are from Okabe and Ito's palette, which colour-blind readers tell apart. The
 * rest step round the hues by the golden angle. */
static void spell_colour(char colour[COLOUR_SIZE], unsigned generator)
{
    static const char *const palette[] = {"#0072b2", "#d55e00", "#009e73",
                                          "#cc79a7", "#e69f00", "#56b4e9"};
    if (generator < sizeof palette / sizeof *palette)
        snprintf(colour, COLOUR_SIZE, "%s", palette[generator]);
    else
        snprintf(colour, COLOUR_SIZE, "0.%04u 0.9 0.%u", generator * 6181 % 10000,
                 5 + generator % 3);
}

void dot_open(buffer *out, const char *graph_attributes)
{
    buffer_printf(
        out,
        "digraph stallings {\n"
        "  graph [%s];\n"
        "  node [shape=circle, width=0.3, margin=0.02, fontname=Helvetica, fontsize=10];\n"
        "  edge [arrowsize=0.7, fontname=Helvetica, fontsize=12];\n",
        graph_attributes);
}

void dot_vertex(buffer *out, const char *prefix, vertex v, bool is_base, bool numbered)
{
    buffer_printf(out, "  %s%d [", prefix, v);
    if (numbered)
        buffer_printf(out, "label=\"%d\"", v);
    else
        buffer_add_text(out, "label=\"\", width=0.14");
    if (is_base)
        buffer_add_text(out, ", shape=doublecircle, style=filled, fillcolor=\"#f0e442\"");
    buffer_add_text(out, "];\n");
}

void dot_edge(buffer *out, const char *prefix, drawn_edge e, int ambient_rank)
{
    static const char *const styles[] = {
        [EDGE_PLAIN] = "penwidth=1.2",
        [EDGE_IN_TREE] = "penwidth=2.2",
        [EDGE_OUTSIDE_TREE] = "style=dashed",
        [EDGE_TO_FOLD] = "penwidth=3.2, arrowsize=0.5",
    };
    static const char *const ports[][2] = {
        [LOOP_ANYWHERE] = {"", ""},    [LOOP_EAST] = {":ne", ":se"},  [LOOP_WEST] = {":sw", ":nw"},
        [LOOP_NORTH] = {":nw", ":ne"}, [LOOP_SOUTH] = {":se", ":sw"},
    };
    char colour[COLOUR_SIZE];
    spell_colour(colour, e.label / 2U);
    char name[LETTER_MAX_TEXT + 1];
    *letter_spell(name, e.label, ambient_rank) = '\0';
    buffer_printf(out, "  %s%d%s -> %s%d%s [label=\"%s\", color=\"%s\", fontcolor=\"%s\", %s];\n",
                  prefix, e.from, ports[e.side][0], prefix, e.to, ports[e.side][1], name, colour,
                  colour, styles[e.style]);
}

drawn_edge dot_edge_of(const basis *b, vertex v, uint32_t arc)
{
    return (drawn_edge){v, b->h->target[arc], b->h->label[arc],
                        basis_in_tree(b, v, arc) ? EDGE_IN_TREE : EDGE_OUTSIDE_TREE};
}

stallings_status dot_check_size(int64_t edges, int limit, stallings_error *error)
{
    if (edges <= limit)
        return STALLINGS_OK;
    return error_set(error, STALLINGS_LIMIT,
                     "too large to draw: the graph has %" PRId64 " edges, and the limit is %d",
                     edges, limit);
}

stallings_status dot_write(buffer *out, const stallings_subgroup *h, stallings_error *error)
{
    if (dot_check_size(stallings_subgroup_edges(h), DOT_MAX_EDGES, error))
        return STALLINGS_LIMIT;
    basis b;
    if (!basis_init(&b, h))
        return error_no_memory(error);
    dot_open(out, "rankdir=LR, ranksep=0.3, nodesep=0.4");
    for (vertex v = 0; v < h->vertices; v++)
        dot_vertex(out, "", v, v == 0, true);
    for (vertex v = 0; v < h->vertices; v++)
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++)
            if (h->label[arc] % 2 == 0)
                dot_edge(out, "", dot_edge_of(&b, v, arc), h->ambient_rank);
    basis_clear(&b);
    buffer_add_text(out, "}\n");
    return out->failed ? error_no_memory(error) : STALLINGS_OK;
}

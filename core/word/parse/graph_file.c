/* A labelled graph from a saved file, one edge to a line: from, letter, to. */
#include "core/word/parse/parse.h"

#include "core/word/parse/parser.h"
#include "core/word/text/lines.h"

#include <stdlib.h>
#include <string.h>

enum { FROM, LABEL, TO, FIELDS };

typedef struct {
    const char *start, *end;
} field;

typedef struct {
    parser r;
    line_splitter lines;
    buffer line;
    field fields[FIELDS + 1];
    size_t field_count;
    stallings_words *label;
    key_set vertices;
    buffer edges;
    bool is_in_order; /* some line is unlike "1 2 a" */
} graph_file;

static bool blame(graph_file *g, const char *at)
{
    text_place place = {g->lines.number, 1};
    for (const char *before = g->line.data; before < at; place.column++)
        utf8_next(&before, at);
    return parser_blame(&g->r, place);
}

#define refuse_at(g, at, ...) (parser_refuse(&(g)->r, NULL, __VA_ARGS__) || blame((g), (at)))

/* The symbol at `at`, as ' ' if it only separates fields. *next is where it ends. */
static int symbol_at(const char **next, const char *at, const char *end)
{
    *next = at;
    int c = (unsigned char)*at < 0x80 ? *(*next)++ : plain_symbol(next, end);
    return is_space(c) || c == ',' || c == ';' || c == PLAIN_NOTHING ? ' ' : c;
}

/* Finds the field that starts at `at`, and returns where to go on, or NULL if a quote is open. */
static const char *find_field(field *f, const char *at, const char *end)
{
    const char *next = NULL;
    int quote = symbol_at(&next, at, end);
    bool quoted = quote == '"' || quote == '\'';
    f->start = quoted ? next : at;
    for (f->end = f->start; f->end < end; f->end = next) {
        int c = symbol_at(&next, f->end, end);
        if (c == '#' && (f->end == f->start || next == end || is_space(*next)))
            return end;
        if (c == (quoted ? quote : ' '))
            break;
    }
    if (quoted && f->end == end)
        return NULL;
    const char *after = quoted ? next : f->end;
    f->start = spaces_end(f->start, f->end);
    while (f->end > f->start && is_space(f->end[-1]))
        f->end--;
    return after;
}

static bool split(graph_file *g, const char *at, const char *end)
{
    for (g->field_count = 0; at < end && g->field_count <= FIELDS;) {
        const char *next = NULL;
        if (symbol_at(&next, at, end) != ' ') {
            field *f = &g->fields[g->field_count];
            next = find_field(f, at, end);
            if (!next)
                return refuse_at(g, at, "unclosed quote");
            if (memchr(f->start, '#', (size_t)(f->end - f->start)) && f->start == at)
                return refuse_at(g, at,
                                 "this # could be part of a name or start a comment; put the name "
                                 "in quotes, or a space before the comment");
            g->field_count += f->end > f->start;
        }
        at = next;
    }
    return true;
}

static bool read_letter(parser *r)
{
    int c = parser_peek(r);
    if (!(is_digit(c) || c == '-' || c == '+' ? integer_read(r) : word_read(r)))
        return false;
    if (parser_peek(r) != PARSER_END)
        return refuse_unexpected(r);
    return (r->tape.size == 1 && r->tape.spent == 1) || parser_stop(r, STALLINGS_BAD_INPUT, NULL);
}

static const char *header_advice(const graph_file *g)
{
    return g->edges.size ? "" : ". If this line is a title or header, delete it or start it with #";
}

static bool read_label(graph_file *g, letter *x)
{
    parser *r = &g->r;
    field f = g->fields[LABEL];
    r->tape = (letter_tape){.words = g->label, .most = STALLINGS_MAX_LETTERS, .allowance = 1};
    if (!parser_read(r, read_letter, f.start, (size_t)(f.end - f.start), g->lines.number)) {
        if (r->status == STALLINGS_BAD_INPUT && (r->tape.spent > 1 || !r->fault))
            (void)parser_refuse(r, NULL,
                                "\"%s\" is not one letter; an edge is written as in 0 a 1%s",
                                excerpt_of(f.start, f.end).text, header_advice(g));
        return blame(g, f.start);
    }
    *x = g->label->letters[0];
    return true;
}

/* Names that differ only in typography, as full-width digits do, are one vertex. */
static uint32_t vertex_of(graph_file *g, field name, bool add)
{
    size_t size = (size_t)(name.end - name.start);
    if (!plain_already(name.start, size)) {
        buffer *plain = &g->r.plain;
        buffer_reset(plain);
        plain_write(plain, name.start, size);
        name.start = buffer_text(plain);
        size = plain->size;
        if (plain->failed)
            return HASH_NONE;
    }
    return add ? key_set_add(&g->vertices, name.start, size)
               : key_set_find(&g->vertices, name.start, size);
}

static bool read_edge(graph_file *g)
{
    const char *line = g->line.data;
    if (!split(g, line, line + g->line.size))
        return false;
    /* A spreadsheet quotes a line that it holds in one cell. */
    if (g->field_count == 1 && !split(g, g->fields[0].start, g->fields[0].end))
        return false;
    if (g->field_count == 0)
        return true;
    if (g->field_count != FIELDS)
        return refuse_at(g, g->field_count > FIELDS ? g->fields[FIELDS].start : line,
                         "an edge has three parts, from, letter and to, as in 0 a 1, but this line "
                         "has %s%s",
                         g->field_count > FIELDS ? "more" : "fewer", header_advice(g));
    if (g->edges.size / sizeof(struct graph_edge) == STALLINGS_MAX_LETTERS)
        return parser_fail(&g->r, STALLINGS_LIMIT, NULL, "over the limit of 2^30 letters");
    g->is_in_order |= !is_digit(*g->fields[FROM].start) || !is_digit(*g->fields[LABEL].start) ||
                      is_digit(*g->fields[TO].start);
    struct graph_edge edge = {0};
    if (!read_label(g, &edge.label))
        return false;
    edge.from = vertex_of(g, g->fields[FROM], true);
    edge.to = vertex_of(g, g->fields[TO], true);
    buffer_add(&g->edges, &edge, sizeof edge);
    return (edge.from != HASH_NONE && edge.to != HASH_NONE && !g->edges.failed) ||
           parser_no_memory(&g->r);
}

static uint32_t root_of(uint32_t *parents, uint32_t v)
{
    while (parents[v] != v)
        v = parents[v] = parents[parents[v]];
    return v;
}

static excerpt vertex_name(const graph_file *g, uint32_t v)
{
    span name = key_set_at(&g->vertices, v);
    return excerpt_of(name.data, name.data + name.size);
}

static bool check_connected(graph_file *g, const labelled_graph *graph)
{
    uint32_t *parents = reallocarray(NULL, graph->vertices, sizeof *parents);
    if (!parents)
        return parser_no_memory(&g->r);
    for (uint32_t v = 0; v < graph->vertices; v++)
        parents[v] = v;
    for (size_t i = 0; i < graph->edge_count; i++) {
        uint32_t u = root_of(parents, graph->edges[i].from);
        uint32_t v = root_of(parents, graph->edges[i].to);
        parents[u > v ? u : v] = u > v ? v : u;
    }
    uint32_t stray = 0;
    while (stray < graph->vertices && root_of(parents, stray) == root_of(parents, graph->base))
        stray++;
    free(parents);
    return stray == graph->vertices ||
           parser_refuse(&g->r, NULL,
                         "the graph is disconnected: vertex %s is not connected to the base, %s",
                         vertex_name(g, stray).text, vertex_name(g, graph->base).text);
}

static bool read_graph(graph_file *g, labelled_graph *out, const char *base)
{
    parser *r = &g->r;
    g->label = words_new(0);
    if (!g->label)
        return parser_no_memory(r);
    for (; lines_next(&g->line, &g->lines, r->error); buffer_reset(&g->line))
        if (!read_edge(g))
            return false;
    r->status = g->lines.status;
    if (r->status != STALLINGS_OK)
        return false;
    if (!notation_check_numbering(r) || !notation_settle(r)) {
        if (r->error)
            r->error->column = 0; /* it was counted from the label */
        return false;
    }
    if (g->vertices.table.count == 0)
        return parser_refuse(r, NULL, "the graph has no edges; write one to a line, as in 0 a 1");
    if (!g->is_in_order)
        return parser_refuse(r, NULL,
                             "these lines look like from, to, letter; put the letter in the "
                             "middle, as in 1 a 2");
    *out = (labelled_graph){r->ambient_rank, g->vertices.table.count,
                            base ? vertex_of(g, (field){base, base + strlen(base)}, false) : 0,
                            g->edges.size / sizeof *out->edges, (void *)g->edges.data};
    g->edges = (buffer){0};
    if (base && out->base == HASH_NONE)
        return parser_refuse(r, NULL, "the base, %s, is not a vertex of the graph",
                             excerpt_of(base, base + strlen(base)).text);
    for (size_t i = 0; i < out->edge_count; i++)
        out->edges[i].label = (letter)(out->edges[i].label - r->notation.shift);
    return check_connected(g, out);
}

stallings_status parse_graph_file(labelled_graph *out, const char *bytes, size_t size,
                                  const char *base, int ambient_rank, const char *alphabet,
                                  stallings_error *error)
{
    graph_file g = {.lines = {{.bytes = size ? bytes : "", .size = size}}};
    *out = (labelled_graph){0};
    if (!parser_init(&g.r, ambient_rank, alphabet, 0, error) || !read_graph(&g, out, base))
        labelled_graph_clear(out);
    parser_clear(&g.r);
    lines_clear(&g.lines);
    buffer_clear(&g.line);
    stallings_words_free(g.label);
    key_set_clear(&g.vertices);
    buffer_clear(&g.edges);
    return g.r.status;
}

void labelled_graph_clear(labelled_graph *graph)
{
    free(graph->edges);
    *graph = (labelled_graph){0};
}

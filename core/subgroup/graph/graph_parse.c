/* Reading a graph from JSON. SQL functions do this for every row, so it goes straight into a table,
 * which is no larger than a few times the text, and is numbered from there. */
#include "core/base/json.h"
#include "core/subgroup/graph/graph.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRIES_ON_STACK = 512 };

/* Entries are one more than a vertex, so that zeros are an empty table. */
typedef struct {
    int ambient_rank;
    vertex vertices;
    size_t arcs;
    vertex *number;  /* of each vertex, once the search has met it */
    vertex *targets; /* for each vertex, an entry to each letter */
} table;

static inline vertex *table_entries(const table *t, vertex v)
{
    return t->targets + (size_t)v * 2 * (size_t)t->ambient_rank;
}

typedef struct {
    json_reader in;
    const char *start;
    stallings_error *error;
} scanner;

static bool expected(const scanner *s, const char *what)
{
    return error_false(s->error,
                       "not a graph such as [[1,0],[0,null]]: expected %s at character %td", what,
                       s->in.at - s->start + 1);
}

/* Reads null as NO_VERTEX, or a number below `vertices`. */
static inline bool take_image(vertex *image, scanner *s, vertex vertices)
{
    json_reader in = s->in;
    json_peek(&in);
    const char *start = in.at;
    int64_t n = json_take_digits(&in, vertices);
    s->in.at = in.at;
    *image = (vertex)n;
    if (n < 0 ? json_take_word(&s->in, "null")
              : n < vertices && (*start != '0' || s->in.at == start + 1))
        return true;
    s->in.at = start;
    if (n < vertices)
        return expected(s, "a vertex or null");
    return error_false(s->error, "not a graph: the vertex at character %td is above the last, %d",
                       start - s->start + 1, vertices - 1);
}

static bool take_generator(table *t, scanner *s, letter x)
{
    if (!json_take(&s->in, '['))
        return expected(s, "[");
    for (vertex v = 0; v < t->vertices; v++) {
        vertex image = NO_VERTEX;
        if (v && !json_take(&s->in, ','))
            return expected(s, "a comma, as every array is as long as the first,");
        if (!take_image(&image, s, t->vertices))
            return false;
        if (image == NO_VERTEX)
            continue;
        vertex *back = &table_entries(t, image)[letter_inverse(x)];
        if (*back)
            return error_false(s->error,
                               "the graph is not folded: generator %d enters vertex %d twice",
                               x / 2 + 1, image);
        *back = v + 1;
        table_entries(t, v)[x] = image + 1;
        t->arcs += 2;
    }
    return json_take(&s->in, ']') || expected(s, "], as every array is as long as the first,");
}

static bool take_graph(table *t, scanner *s)
{
    if (!json_take(&s->in, '['))
        return expected(s, "[");
    for (int g = 0; g < t->ambient_rank; g++) {
        if (g && !json_take(&s->in, ','))
            return expected(s, "a comma");
        if (!take_generator(t, s, (letter)(2 * g)))
            return false;
    }
    if (!json_take(&s->in, ']'))
        return expected(s, "]");
    return json_ends(&s->in) || expected(s, "the end");
}

/* Fills in g. False if the table is not a subgroup's graph. */
static bool renumber(stallings_subgroup *g, const table *t, stallings_error *error)
{
    uint32_t *queue = g->first; /* an entry is read just before its place is needed */
    vertex met = 1;
    uint32_t count = 0;
    queue[0] = 0;
    t->number[0] = 1;
    for (vertex v = 0; v < met; v++) {
        vertex old = (vertex)queue[v];
        const vertex *entries = table_entries(t, old);
        g->first[v] = count;
        for (int x = 0; x < 2 * t->ambient_rank; x++) {
            if (!entries[x])
                continue;
            vertex *number = &t->number[entries[x] - 1];
            if (!*number) {
                queue[met] = (uint32_t)entries[x] - 1;
                *number = ++met;
            }
            g->label[count] = (letter)x;
            g->target[count++] = *number - 1;
        }
        if (v && count - g->first[v] == 1)
            return error_false(error, "not a subgroup's graph: vertex %d has degree 1", old);
    }
    g->first[met] = count;
    return met == t->vertices || error_false(error, "the graph is not connected");
}

static stallings_status read_graph(stallings_subgroup **h, table *t, scanner *s)
{
    if (!take_graph(t, s))
        return STALLINGS_BAD_INPUT;
    if (t->arcs / 2 > STALLINGS_MAX_LETTERS)
        return graph_too_large(s->error);
    stallings_subgroup *g = graph_new(t->ambient_rank, t->vertices, (uint32_t)t->arcs);
    if (!g || renumber(g, t, s->error))
        return graph_finish(h, g, s->error);
    stallings_subgroup_free(g);
    return STALLINGS_BAD_INPUT;
}

/* The shape that the text has if it is a graph at all. */
static void measure(size_t *ambient_rank, size_t *vertices, const char *json, size_t size)
{
    const char *end = json + size;
    *vertices = 1;
    for (const char *at = json; at < end && *at != ']'; at++)
        *vertices += *at == ',';
    size_t brackets = 0;
    for (const char *at = json; at < end && (at = memchr(at, '[', (size_t)(end - at))); at++)
        brackets++;
    *ambient_rank = brackets > 1 ? brackets - 1 : 1;
}

stallings_status stallings_subgroup_parse_graph(stallings_subgroup **h, const char *json,
                                                size_t size, stallings_error *error)
{
    *h = NULL;
    size_t ambient_rank = 0;
    size_t vertices = 0;
    measure(&ambient_rank, &vertices, json, size);
    if (ambient_rank > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_LIMIT, "the graph's ambient rank is over the limit of %d",
                         STALLINGS_MAX_RANK);
    if (vertices > STALLINGS_MAX_LETTERS)
        return graph_too_large(error);
    if (ambient_rank * vertices > size + 1)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "not a graph: every array must be as long as the first");
    size_t entries = (2 * ambient_rank + 1) * vertices;
    vertex small[ENTRIES_ON_STACK];
    vertex *block = entries <= ENTRIES_ON_STACK ? memset(small, 0, entries * sizeof *small)
                                                : calloc(entries, sizeof *block);
    if (!block)
        return error_no_memory(error);
    table t = {(int)ambient_rank, (vertex)vertices, .number = block, .targets = block + vertices};
    stallings_status status = read_graph(h, &t, &(scanner){{json, json + size}, json, error});
    if (entries > ENTRIES_ON_STACK)
        free(block);
    return status;
}

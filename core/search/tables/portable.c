/* The kernel that defines the search: plain C, one vertex at a time, for tables of any size. */
#include "core/search/tables/search.h"

enum { WIDTH = COSET_COLUMN_SIZE };

#include "core/search/tables/descent.h"

HOT void put(coset *c, int x, int v, int u)
{
    c->columns[x * WIDTH + v] = (uint8_t)u;
}

/* There is one table, and the trail undoes it. */
HOT void branch_table(coset *c, int letters)
{
    (void)c, (void)letters;
}

HOT void restore_table(coset *c, int depth, int letters)
{
    (void)letters;
    int edges = c->path[depth].edges;
    for (int i = c->edges; i > edges; i--) {
        coset_edge e = c->trail[i - 1];
        put(c, e.x, e.v, 0);
        put(c, e.x ^ 1, e.u, 0);
    }
    c->edges = edges;
}

HOT int next_open(const coset *c, int x, int after, int last)
{
    const uint8_t *column = c->columns + x * WIDTH;
    int v = after + 1;
    while (v <= last && column[v])
        v++;
    return v;
}

HOT void close_last_gap(coset *c, int x, int last)
{
    const uint8_t *column = c->columns + x * WIDTH;
    const uint8_t *first = memchr(column + 1, 0, (size_t)last);
    if (first && first == memrchr(column + 1, 0, (size_t)last))
        add_edge(c, (int)(first - column), x, next_open(c, x + 1, 0, last));
}

HOT void find_empty_slot(const coset *c, coset_node *node, int letters)
{
    int v = node->v;
    int x = node->x;
    while (v < WIDTH && image(c, v, x)) {
        v += ++x == letters;
        x = x == letters ? 0 : x;
    }
    node->v = v;
    node->x = x;
}

/* Traces the loop w at `base` from both ends, given that its first `i` letters lead to v. If one
 * edge is missing, makes it. Returns false if the loop cannot close. */
HOT bool trace(coset *c, const relator *w, size_t base, size_t i, size_t v)
{
    /* With the column's address known beforehand, a step waits for one load and nothing else. */
    const uint8_t(*columns)[WIDTH] = (const void *)c->columns;
    const letter *word = w->word;
    size_t length = (size_t)w->length;
    for (size_t next; i < length && (next = columns[word[i]][v]) != 0; i++)
        v = next;
    c->tree.work += i / 4;
    if (i == length)
        return v == base;
    size_t u = base;
    for (size_t j = length - 1; j > i && u; j--)
        u = columns[word[j] ^ 1][u];
    return u == 0 || force_edge(c, (int)v, word[i], (int)u);
}

/* A new edge can complete only the relator loops that pass through it. */
static bool trace_rotations(coset *c, coset_edge e)
{
    const relators *r = &c->relators;
    const relator *end = r->rotations + r->first_rotation[e.x + 1];
    for (const relator *w = r->rotations + r->first_rotation[e.x]; w < end; w++)
        if (!trace(c, w, e.v, 1, e.u))
            return false;
    return true;
}

static bool trace_everywhere(coset *c, const coset_node *node, int first)
{
    c->tree.work += (uint64_t)((node->relators - first) * node->vertices / 2);
    for (int i = first; i < node->relators; i++)
        for (size_t v = 1; v <= (size_t)node->vertices; v++)
            if (!trace(c, &c->relators.list[i], v, 0, v))
                return false;
    return true;
}

HOT bool deduce(coset *c, const coset_node *node, int since)
{
    /* A relator of one letter passes through no known edge at a new vertex. */
    for (int i = 0; i < c->relators.rotated && c->relators.list[i].length == 1; i++)
        if (!force_edge(c, node->vertices, c->relators.list[i].word[0], node->vertices))
            return false;
    do {
        for (; since < c->edges; since++)
            if (!trace_rotations(c, c->trail[since]))
                return false;
        if (!trace_everywhere(c, node, c->relators.rotated))
            return false;
    } while (since < c->edges);
    return true;
}

HOT bool closes_anywhere(const coset *c, const letter *word, size_t length, int vertices)
{
    for (int start = 1; start <= vertices; start++) {
        int v = start;
        for (size_t i = 0; i < length && v; i++)
            v = image(c, v, word[i]);
        if (v == start)
            return true;
    }
    return false;
}

/* Renumbers the cosets from `base`, which gives the table of a conjugate, for as long as both
 * tables are filled and agree. Negative or positive if that one is known to be less or greater.
 * `label` is all 0, and is left so. */
HOT int compare_base(coset *c, coset_node *node, int base, uint8_t *label)
{
    uint8_t seen[WIDTH];
    int labelled = 1;
    int order = 0;
    seen[1] = (uint8_t)base;
    label[base] = 1;
    int i = 0;
    for (; order == 0 && has_edge(c, node, i); i++) {
        const coset_edge *e = &c->list[i];
        int u = e->v <= labelled ? image(c, seen[e->v], e->x) : 0;
        if (u == 0)
            break;
        if (label[u] == 0) {
            label[u] = (uint8_t)++labelled;
            seen[labelled] = (uint8_t)u;
        }
        order = label[u] - e->u;
    }
    c->tree.work += (uint64_t)i / 4;
    for (; labelled > 0; labelled--)
        label[seen[labelled]] = 0;
    return order;
}

HOT bool bases_allow(coset *c, coset_node *node)
{
    uint8_t label[WIDTH] = {0};
    for (int word = 0; word <= node->vertices / 64; word++) {
        for (uint64_t rest = node->undecided[word]; rest; rest &= rest - 1) {
            int order = compare_base(c, node, 64 * word + __builtin_ctzll(rest), label);
            if (order < 0 || (order > 0 && c->normal))
                return false;
            if (order > 0)
                node->undecided[word] ^= rest & -rest;
        }
    }
    return true;
}

HOT bool count_classes(coset *c, const coset_node *node)
{
    (void)c, (void)node;
    return false;
}

static bool always(void)
{
    return true;
}

const coset_kernel coset_portable = {"portable", WIDTH, always, KERNEL_MOVES};

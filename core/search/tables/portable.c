/* The kernel that defines the search: plain C, one vertex at a time, for tables of any size. */
#include "core/search/tables/search.h"

enum { WIDTH = SIMS_COLUMN_SIZE };

#include "core/search/tables/descent.h"

HOT void put(sims *s, int x, int v, int u)
{
    s->columns[x * WIDTH + v] = (uint8_t)u;
}

/* There is one table, and the trail undoes it. */
HOT void branch_table(sims *s, int letters)
{
    (void)s, (void)letters;
}

HOT void restore_table(sims *s, int depth, int letters)
{
    (void)letters;
    int edges = s->path[depth].edges;
    for (int i = s->edges; i > edges; i--) {
        sims_edge e = s->trail[i - 1];
        put(s, e.x, e.v, 0);
        put(s, e.x ^ 1, e.u, 0);
    }
    s->edges = edges;
}

HOT int next_open(const sims *s, int x, int after, int last)
{
    const uint8_t *column = s->columns + x * WIDTH;
    int v = after + 1;
    while (v <= last && column[v])
        v++;
    return v;
}

HOT void close_last_gap(sims *s, int x, int last)
{
    const uint8_t *column = s->columns + x * WIDTH;
    const uint8_t *first = memchr(column + 1, 0, (size_t)last);
    if (first && first == memrchr(column + 1, 0, (size_t)last))
        add_edge(s, (int)(first - column), x, next_open(s, x + 1, 0, last));
}

HOT void find_empty_slot(const sims *s, sims_node *node, int letters)
{
    int v = node->v;
    int x = node->x;
    while (v < WIDTH && image(s, v, x)) {
        v += ++x == letters;
        x = x == letters ? 0 : x;
    }
    node->v = v;
    node->x = x;
}

/* Traces the loop w at `base` from both ends, given that its first `i` letters lead to v. If one
 * edge is missing, makes it. Returns false if the loop cannot close. */
HOT bool trace(sims *s, const table_word *w, size_t base, size_t i, size_t v)
{
    /* With the column's address known beforehand, a step waits for one load and nothing else. */
    const uint8_t(*columns)[WIDTH] = (const void *)s->columns;
    const table_step *word = w->steps;
    size_t length = (size_t)w->length;
    for (size_t next; i < length && (next = columns[word[i].forth][v]) != 0; i++)
        v = next;
    s->tree.work += i / 4;
    if (i == length)
        return v == base;
    size_t u = base;
    for (size_t j = length - 1; j > i && u; j--)
        u = columns[word[j].back][u];
    return u == 0 || force_edge(s, (int)v, word[i].forth, (int)u);
}

/* A new edge can complete only the relator loops that pass through it. */
static bool trace_rotations(sims *s, sims_edge e)
{
    const relator_set *r = &s->set;
    const table_word *end = r->rotations + r->first[e.x + 1];
    for (const table_word *w = r->rotations + r->first[e.x]; w < end; w++)
        if (!trace(s, w, e.v, 1, e.u))
            return false;
    return true;
}

static bool trace_everywhere(sims *s, const sims_node *node, int first)
{
    s->tree.work += (uint64_t)((node->relators - first) * node->vertices / 2);
    for (int i = first; i < node->relators; i++)
        for (size_t v = 1; v <= (size_t)node->vertices; v++)
            if (!trace(s, &s->relators[i].word, v, 0, v))
                return false;
    return true;
}

HOT bool deduce(sims *s, const sims_node *node, int since)
{
    /* A relator of one letter passes through no known edge at a new vertex. */
    for (int i = 0; i < s->traced && s->relators[i].word.length == 1; i++)
        if (!force_edge(s, node->vertices, s->relators[i].word.steps->forth, node->vertices))
            return false;
    do {
        for (; since < s->edges; since++)
            if (!trace_rotations(s, s->trail[since]))
                return false;
        if (!trace_everywhere(s, node, (int)s->set.short_count))
            return false;
    } while (since < s->edges);
    return true;
}

HOT bool closes_anywhere(const sims *s, const letter *word, size_t length, int vertices)
{
    for (int start = 1; start <= vertices; start++) {
        int v = start;
        for (size_t i = 0; i < length && v; i++)
            v = image(s, v, word[i]);
        if (v == start)
            return true;
    }
    return false;
}

/* Renumbers the cosets from `base`, which gives the table of a conjugate, for as long as both
 * tables are filled and agree. Negative or positive if that one is known to be less or greater.
 * `label` is all 0, and is left so. */
HOT int compare_base(sims *s, sims_node *node, int base, uint8_t *label)
{
    uint8_t seen[WIDTH];
    int labelled = 1;
    int order = 0;
    seen[1] = (uint8_t)base;
    label[base] = 1;
    int i = 0;
    for (; order == 0 && has_edge(s, node, i); i++) {
        const sims_edge *e = &s->list[i];
        int u = e->v <= labelled ? image(s, seen[e->v], e->x) : 0;
        if (u == 0)
            break;
        if (label[u] == 0) {
            label[u] = (uint8_t)++labelled;
            seen[labelled] = (uint8_t)u;
        }
        order = label[u] - e->u;
    }
    s->tree.work += (uint64_t)i / 4;
    for (; labelled > 0; labelled--)
        label[seen[labelled]] = 0;
    return order;
}

HOT bool bases_allow(sims *s, sims_node *node)
{
    uint8_t label[WIDTH] = {0};
    for (int word = 0; word <= node->vertices / 64; word++) {
        for (uint64_t rest = node->undecided[word]; rest; rest &= rest - 1) {
            int order = compare_base(s, node, 64 * word + __builtin_ctzll(rest), label);
            if (order < 0 || (order > 0 && s->normal))
                return false;
            if (order > 0)
                node->undecided[word] ^= rest & -rest;
        }
    }
    return true;
}

HOT bool count_classes(sims *s, const sims_node *node)
{
    (void)s, (void)node;
    return false;
}

HOT bool pack_completions(sims *s, const sims_node *node)
{
    (void)s, (void)node;
    return false;
}

static bool always(void)
{
    return true;
}

const sims_kernel sims_portable = {"portable", WIDTH, always, KERNEL_MOVES};

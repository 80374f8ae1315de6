/* What becomes of complete coset tables: they are checked, and counted or handed on. */
#include "core/search/tables/search.h"

#include "core/search/problem/conditions.h"

static bool late_relators_hold(coset *c, int vertices, int width)
{
    for (const relator *w = c->relators.late; w < c->relators.late + c->relators.late_count; w++) {
        for (int base = 1; base <= vertices; base++) {
            int v = base;
            for (int i = 0; i < w->length; i++)
                v = c->columns[w->word[i] * width + v];
            c->tree.work += (uint64_t)w->length / 8;
            if (v != base)
                return false;
        }
    }
    return true;
}

static void copy_table(coset *c, int vertices, int width)
{
    uint16_t *to = c->table.to;
    int letters = c->letters;
    for (int x = 0; x < letters; x += 2) {
        const uint8_t *ahead = c->columns + x * width + 1;
        const uint8_t *back = ahead + width;
#pragma GCC unroll 4
        for (ptrdiff_t v = 0; v < vertices; v++) {
            to[v * letters + x] = (uint16_t)(ahead[v] - 1);
            to[v * letters + x + 1] = (uint16_t)(back[v] - 1);
        }
    }
    c->table.vertices = vertices;
}

uint32_t coset_class_size(const coset_node *node)
{
    uint32_t symmetries = 1;
    for (int word = 0; word <= node->vertices / 64; word++)
        for (uint64_t rest = node->undecided[word]; rest; rest &= rest - 1)
            symmetries++;
    return symmetries == 1 ? (uint32_t)node->vertices : (uint32_t)node->vertices / symmetries;
}

/* Where the search could not compare bases, one table of each class is picked here. */
static bool leads_class(coset *c)
{
    table *t = &c->table;
    c->tree.work += (uint64_t)(t->vertices * t->letters) + table_bases_work(t);
    if (c->max_length ? !table_leads_class(t, c->max_length)
                      : !conditions_lead_class(c->problem, t))
        return false;
    if (!c->tree.census.spec.count_only)
        table_make_representative(t);
    return true;
}

void coset_accept(coset *c, const coset_node *node, int width)
{
    int index = node->vertices;
    if (index < c->min_index || !late_relators_hold(c, index, width))
        return;
    uint32_t conjugates = c->compares ? coset_class_size(node) : 0;
    bool picks = c->tree.census.spec.up_to_conjugacy && !c->compares;
    if (!picks && !index_results_need_tables(c->results)) {
        index_results_count(c->results, c->tree.yield, index, c->by_classes ? conjugates : 1,
                            c->compares ? conjugates : 1);
        return;
    }
    copy_table(c, index, width);
    if (c->by_classes)
        c->tree.work += index_results_add_class(c->results, c->tree.yield, &c->table, conjugates);
    else if (!picks || leads_class(c))
        c->tree.work += index_results_add(c->results, c->tree.yield, &c->table, conjugates);
}

/* The same search with nothing left of the table but which slots are empty: a bit for each vertex,
 * for each letter that still has any. */
typedef struct {
    uint32_t open[2 * COSET_FEW_EDGES];
    int letters;
    int64_t complete[COSET_FEW_EDGES + 1]; /* by the number of vertices not used */
} skeleton;

/* `fresh` is the bit of the next new vertex and `spare` how many there may be. The recursion is no
 * deeper than COSET_FEW_EDGES. */
static void complete_skeleton(skeleton *s, uint32_t fresh, int spare)
{
    uint32_t any = 0;
    uint32_t choices = 0;
    for (int x = 0; x < s->letters; x++) {
        any |= s->open[x];
        choices |= s->open[x] & (s->open[x] - 1);
    }
    if (any == 0 || (choices == 0 && spare == 0)) {
        s->complete[spare]++;
        return;
    }
    uint32_t v = any & -any;
    int x = 0;
    while (!(s->open[x] & v))
        x++;
    s->open[x] ^= v;
    uint32_t targets = s->open[x ^ 1];
    for (uint32_t rest = targets; rest; rest &= rest - 1) {
        s->open[x ^ 1] = targets ^ (rest & -rest);
        complete_skeleton(s, fresh, spare);
    }
    if (spare) {
        for (int y = 0; y < s->letters; y++)
            s->open[y] |= fresh;
        s->open[x ^ 1] = targets;
        complete_skeleton(s, fresh << 1, spare - 1);
        for (int y = 0; y < s->letters; y++)
            s->open[y] &= ~fresh;
    }
    s->open[x ^ 1] = targets;
    s->open[x] ^= v;
}

void coset_count_completions(coset *c, const coset_node *node, int width)
{
    skeleton s = {0};
    int spare = c->max_index - node->vertices;
    for (int x = 0; x < c->letters; x++) {
        uint32_t open = 0;
        for (int v = node->v; v <= node->vertices; v++)
            open |= (uint32_t)(c->columns[x * width + v] == 0) << (v - 1);
        if (open || spare)
            s.open[s.letters++] = open;
    }
    complete_skeleton(&s, (uint32_t)1 << node->vertices, spare);
    for (int index = node->vertices; index <= c->max_index; index++) {
        int64_t count = s.complete[c->max_index - index];
        c->tree.work += (uint64_t)count / 2;
        if (index >= c->min_index)
            index_results_count(c->results, c->tree.yield, index, count, count);
    }
}

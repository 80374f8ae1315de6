/* What becomes of complete coset tables: they are checked, and counted or handed on. */
#include "core/search/tables/search.h"

#include "core/search/problem/conditions.h"

static bool late_relators_hold(sims *s, int vertices, int width)
{
    for (const table_word *w = s->set.relators + s->traced; w < s->set.relators + s->set.count;
         w++) {
        for (int base = 1; base <= vertices; base++) {
            int v = base;
            for (uint32_t i = 0; i < w->length; i++)
                v = s->columns[w->steps[i].forth * width + v];
            s->tree.work += (uint64_t)w->length / 8;
            if (v != base)
                return false;
        }
    }
    return true;
}

static void copy_table(sims *s, int vertices, int width)
{
    uint16_t *to = s->table.to;
    int letters = s->letters;
    for (int x = 0; x < letters; x += 2) {
        const uint8_t *ahead = s->columns + x * width + 1;
        const uint8_t *back = ahead + width;
#pragma GCC unroll 4
        for (ptrdiff_t v = 0; v < vertices; v++) {
            to[v * letters + x] = (uint16_t)(ahead[v] - 1);
            to[v * letters + x + 1] = (uint16_t)(back[v] - 1);
        }
    }
    s->table.vertices = vertices;
}

uint32_t sims_class_size(const sims_node *node)
{
    uint32_t symmetries = 1;
    for (int word = 0; word <= node->vertices / 64; word++)
        for (uint64_t rest = node->undecided[word]; rest; rest &= rest - 1)
            symmetries++;
    return symmetries == 1 ? (uint32_t)node->vertices : (uint32_t)node->vertices / symmetries;
}

/* Where the search could not compare bases, one table of each class is picked here. */
static bool leads_class(sims *s)
{
    table *t = &s->table;
    s->tree.work += (uint64_t)(t->vertices * t->letters) + table_bases_work(t);
    if (s->max_length ? !table_leads_class(t, s->max_length)
                      : !conditions_lead_class(s->problem, t))
        return false;
    const census_spec *spec = &s->tree.census.spec;
    if (!spec->count_only || spec->up_to || spec->condition)
        table_make_representative(t);
    return true;
}

void sims_accept(sims *s, const sims_node *node, int width)
{
    int index = node->vertices;
    if (index < s->min_index || !late_relators_hold(s, index, width))
        return;
    uint32_t conjugates = s->compares ? sims_class_size(node) : 0;
    bool picks = s->tree.census.spec.up_to_conjugacy && !s->compares;
    if (!picks && !index_results_need_tables(s->results)) {
        index_results_count(s->results, s->tree.yield, index, s->by_classes ? conjugates : 1,
                            s->compares ? conjugates : 1);
        return;
    }
    copy_table(s, index, width);
    if (s->by_classes)
        s->tree.work += index_results_add_class(s->results, s->tree.yield, &s->table, conjugates);
    else if (!picks || leads_class(s))
        s->tree.work += index_results_add(s->results, s->tree.yield, &s->table, conjugates);
}

/* The same search with nothing left of the table but which slots are empty: a bit for each vertex,
 * for each letter that still has any. */
typedef struct {
    uint32_t open[2 * SIMS_FEW_EDGES];
    int letters;
    int64_t complete[SIMS_FEW_EDGES + 1]; /* by the number of vertices not used */
} skeleton;

/* `fresh` is the bit of the next new vertex and `spare` how many there may be. The recursion is no
 * deeper than SIMS_FEW_EDGES. */
static void complete_skeleton(skeleton *k, uint32_t fresh, int spare)
{
    uint32_t any = 0;
    uint32_t choices = 0;
    for (int x = 0; x < k->letters; x++) {
        any |= k->open[x];
        choices |= k->open[x] & (k->open[x] - 1);
    }
    if (any == 0 || (choices == 0 && spare == 0)) {
        k->complete[spare]++;
        return;
    }
    uint32_t v = any & -any;
    int x = 0;
    while (!(k->open[x] & v))
        x++;
    k->open[x] ^= v;
    uint32_t targets = k->open[x ^ 1];
    for (uint32_t rest = targets; rest; rest &= rest - 1) {
        k->open[x ^ 1] = targets ^ (rest & -rest);
        complete_skeleton(k, fresh, spare);
    }
    if (spare) {
        for (int y = 0; y < k->letters; y++)
            k->open[y] |= fresh;
        k->open[x ^ 1] = targets;
        complete_skeleton(k, fresh << 1, spare - 1);
        for (int y = 0; y < k->letters; y++)
            k->open[y] &= ~fresh;
    }
    k->open[x ^ 1] = targets;
    k->open[x] ^= v;
}

void sims_count_completions(sims *s, const sims_node *node, int width)
{
    skeleton k = {0};
    int spare = s->max_index - node->vertices;
    for (int x = 0; x < s->letters; x++) {
        uint32_t open = 0;
        for (int v = node->v; v <= node->vertices; v++)
            open |= (uint32_t)(s->columns[x * width + v] == 0) << (v - 1);
        if (open || spare)
            k.open[k.letters++] = open;
    }
    complete_skeleton(&k, (uint32_t)1 << node->vertices, spare);
    for (int index = node->vertices; index <= s->max_index; index++) {
        int64_t count = k.complete[s->max_index - index];
        s->tree.work += (uint64_t)count / 2;
        if (index >= s->min_index)
            index_results_count(s->results, s->tree.yield, index, count, count);
    }
}

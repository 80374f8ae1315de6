/* What becomes of complete coset tables: they are checked, counted and written as rows. */
#include "core/search/index/sims/search.h"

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
    for (int x = 0; x < letters; x++)
        for (int v = 0; v < vertices; v++)
            to[v * letters + x] = (uint16_t)(c->columns[x * width + v + 1] - 1);
    c->table.vertices = vertices;
    c->tree.work +=
        (uint64_t)(vertices * letters) + (c->compares ? 0 : table_bases_work(&c->table));
}

void coset_tally(coset *c, int index, int64_t count, int64_t weight)
{
    uint32_t schreier_rank = (uint32_t)(1 + index * (c->letters / 2 - 1));
    tally_add(&c->tree.yield->totals, schreier_rank, (uint32_t)index, count, weight);
}

uint32_t coset_class_size(const coset_node *node)
{
    uint32_t symmetries = 1;
    for (int word = 0; word <= node->vertices / 64; word++)
        for (uint64_t rest = node->undecided[word]; rest; rest &= rest - 1)
            symmetries++;
    return symmetries == 1 ? (uint32_t)node->vertices : (uint32_t)node->vertices / symmetries;
}

void coset_accept(coset *c, const coset_node *node, int width)
{
    const census_spec *spec = &c->tree.census.spec;
    int index = node->vertices;
    if (index < c->min_index || !late_relators_hold(c, index, width))
        return;
    /* Under a length bound the least table of a class may be out of bounds, and nothing is pruned.
     */
    bool bounded_classes = spec->up_to_conjugacy && c->max_length;
    if (bounded_classes || !spec->count_only)
        copy_table(c, index, width);
    if (bounded_classes && !table_leads_class(&c->table, c->max_length))
        return;
    uint32_t weight = c->compares ? coset_class_size(node) : 1;
    coset_tally(c, index, 1, weight);
    if (spec->count_only)
        return;
    if (bounded_classes)
        table_make_representative(&c->table);
    table_put_row(&c->tree.yield->rows, &c->table,
                  c->compares ? weight : table_conjugates(&c->table));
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
            coset_tally(c, index, count, count);
    }
}

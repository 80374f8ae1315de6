/* The moves of the search by forcing. */
#include "core/search/forcing/search.h"

static bool add_block(forcing *f)
{
    int first = f->traces.now.vertices + 1;
    for (int i = 0; i < f->block_size; i++)
        if (!traces_add_vertex(&f->traces))
            return false;
    const trace_edge *edges = (const void *)f->block.data;
    for (size_t i = 0; i < f->block.size / sizeof *edges; i++)
        if (!traces_add_edge(&f->traces, first + edges[i].v, edges[i].x, first + edges[i].u))
            return false;
    return true;
}

/* Returns whether the node at `depth`, whose choice has just been made, lives. */
static bool settle(forcing *f, int depth)
{
    forcing_node *node = &f->path[depth];
    bool lives = traces_settle(&f->traces);
    f->tree.work += 2 + 2 * f->traces.work / 3;
    f->traces.work = 0;
    if (!lives)
        return false;
    *node = depth ? node[-1] : (forcing_node){.is_anchored = !f->anchor, .anchors_left = -1};
    node->mark = f->traces.now;
    return forcing_compare_bases(f, depth) && forcing_choose_slot(f, node);
}

/* Goes to the next living child of the node at `depth`, or else to that node. */
static bool find_child(forcing *f, int depth)
{
    forcing_node *node = &f->path[depth];
    traces *t = &f->traces;
    const uint8_t *arrivals = t->to[node->x ^ 1];
    int last = node->mark.vertices;
    for (;;) {
        traces_take_back(t, node->mark);
        int u = node->choice + 1;
        while (u <= last && arrivals[u])
            u++;
        if (u > last + (last + f->block_size <= t->max_index))
            break;
        f->digits[depth] = (uint8_t)(node->choice = u);
        if ((u <= last || add_block(f)) && traces_add_edge(t, node->v, node->x, u) &&
            settle(f, depth + 1)) {
            f->tree.nodes++;
            f->tree.position.size = (size_t)(f->tree.depth = depth + 1);
            return true;
        }
    }
    f->tree.position.size = (size_t)(f->tree.depth = depth);
    return false;
}

static bool down(tree *t)
{
    forcing *f = (forcing *)t;
    f->path[t->depth].choice = 0;
    return f->path[t->depth].v && find_child(f, t->depth);
}

static bool across(tree *t)
{
    return find_child((forcing *)t, t->depth - 1);
}

static void up(tree *t)
{
    forcing *f = (forcing *)t;
    t->position.size = (size_t)--t->depth;
    traces_take_back(&f->traces, f->path[t->depth].mark);
}

static bool root(tree *t)
{
    forcing *f = (forcing *)t;
    const index_problem *p = f->results->problem;
    traces_take_back(&f->traces, (trace_mark){0});
    t->position.size = (size_t)(t->depth = 0);
    return p->torsion.divisor <= p->max_index && add_block(f) && settle(f, 0);
}

static void follow_images(table *complete, const forcing *f)
{
    for (int v = 0; v < complete->vertices; v++) {
        for (size_t g = 0; g < f->images->count; g++) {
            int u = v + 1;
            for (size_t k = words_start(f->images, g); k < f->images->ends[g]; k++)
                u = f->traces.to[f->images->letters[k]][u];
            table_link(complete, v, 2 * (int)g, u - 1);
        }
    }
}

/* The rivals that are left at a complete table are its symmetries. */
static void visit(tree *t)
{
    forcing *f = (forcing *)t;
    const forcing_node *node = &f->path[t->depth];
    const census_spec *spec = &t->census.spec;
    int index = node->mark.vertices;
    if (node->v || index < f->results->problem->min_index)
        return;
    uint32_t conjugates = (uint32_t)(index / (1 + (node->rivals_end - node->rivals)));
    if (!index_results_need_tables(f->results)) {
        index_results_count(f->results, t->yield, index, spec->up_to_conjugacy ? 1 : conjugates,
                            conjugates);
        return;
    }
    table *complete = &f->table;
    complete->vertices = index;
    if (f->images)
        follow_images(complete, f);
    for (int v = 0; !f->images && v < index; v++)
        for (int x = 0; x < complete->letters; x++)
            complete->to[v * complete->letters + x] = (uint16_t)(f->traces.to[x][v + 1] - 1);
    table_rebase(complete, 0);
    if (!spec->count_only || spec->up_to || spec->condition)
        table_make_representative(complete);
    t->work += (uint64_t)(index * complete->letters) +
               index_results_add_class(f->results, t->yield, complete, conjugates);
}

static bool has_no_shortcut(tree *t)
{
    (void)t;
    return false;
}

static bool sweep(tree *t, uint64_t until)
{
    return tree_sweep(t, until, down, across, visit, has_no_shortcut);
}

const tree_moves forcing_moves = {root, down, across, up, visit, sweep};

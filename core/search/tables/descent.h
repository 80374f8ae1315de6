/* The moves of the low-index search, compiled once for each kernel. Read it from the bottom:
 *
 *   find_child   tries each coset that the first empty slot could hold, a new one last
 *   choose       makes that edge, in a child of the node
 *   settle       adds the edges that the relators force, and drops the child if they contradict
 * each other, a condition fails, or a conjugate subgroup is seen to have a lesser table
 *
 * A table with no empty slot is a subgroup, and goes to complete.c.
 *
 * The including file defines WIDTH, the bytes in a column, and the functions declared below, and
 * gets KERNEL_MOVES. portable.c has them in their plainest form. */
#include "core/search/tables/search.h"

#define HOT __attribute__((always_inline)) static inline

/* Fills one empty slot. */
HOT void put(sims *s, int x, int v, int u);

/* Readies the current table for a child's edges; and brings back that of the node at `depth`. */
HOT void branch_table(sims *s, int letters);
HOT void restore_table(sims *s, int depth, int letters);

/* The first vertex in after + 1 .. last with no x-edge, else last + 1. */
HOT int next_open(const sims *s, int x, int after, int last);

/* If just one vertex in 1 .. last has no x-edge, gives it the only one that it can have. */
HOT void close_last_gap(sims *s, int x, int last);

/* Moves the node's slot on to the first empty one. */
HOT void find_empty_slot(const sims *s, sims_node *node, int letters);

/* Adds what the relators force, given the trail's edges from `since` on. False on a contradiction.
 */
HOT bool deduce(sims *s, const sims_node *node, int since);

/* Whether the word is a loop at any vertex. */
HOT bool closes_anywhere(const sims *s, const letter *word, size_t length, int vertices);

/* Compares the undecided bases, and drops those now greater. False if one is less or, in a normal
 * search, greater. */
HOT bool bases_allow(sims *s, sims_node *node);

/* May count the classes among the completions of a table that has all its vertices and few slots
 * left, and return true. */
HOT bool count_classes(sims *s, const sims_node *node);

/* The same for a packed job, which also keeps them. */
HOT bool pack_completions(sims *s, const sims_node *node);

HOT int image(const sims *s, int v, int x)
{
    return s->columns[x * WIDTH + v];
}

HOT void add_edge(sims *s, int v, int x, int u)
{
    put(s, x, v, u);
    put(s, x ^ 1, u, v);
    s->trail[s->edges++] = (sims_edge){(letter)x, (uint8_t)v, (uint8_t)u};
}

/* Makes v.x = u, unless the table says otherwise. */
HOT bool force_edge(sims *s, int v, int x, int u)
{
    if (image(s, v, x) | image(s, u, x ^ 1))
        return image(s, v, x) == u;
    add_edge(s, v, x, u);
    return true;
}

/* Once no coset can be added, a permutation known at all points but one is known there too. */
HOT void close_last_gaps(sims *s, const sims_node *node, int letters)
{
    if (node->vertices < s->max_index || s->max_length)
        return;
    for (int x = 0; x < letters; x += 2)
        close_last_gap(s, x, node->vertices);
}

/* Lists one more edge, if there is one before the first empty slot. Most comparisons end within the
 * edges that an ancestor has listed, so the list grows only on demand. */
HOT bool list_next_edge(sims *s, sims_node *node)
{
    int v = node->list_v;
    int x = node->list_x;
    int u = 0;
    for (; v < WIDTH && (u = image(s, v, x)) != 0 && u < v + (x & 1); u = 0) {
        v += ++x == s->letters;
        x = x == s->letters ? 0 : x;
    }
    if (u) {
        s->list[node->listed] = (sims_edge){(letter)x, (uint8_t)v, (uint8_t)u};
        s->digits[node->listed++] = (uint8_t)u;
        v += ++x == s->letters;
        x = x == s->letters ? 0 : x;
    }
    node->list_v = v;
    node->list_x = x;
    return u != 0;
}

HOT bool has_edge(sims *s, sims_node *node, int i)
{
    return i < node->listed || list_next_edge(s, node);
}

/* A word to be contained is a loop at the base. Traced from both ends, it may force one edge. */
static bool close_contained_words(sims *s)
{
    const stallings_words *words = s->problem->containing;
    for (size_t k = 0; k < words->count; k++) {
        const letter *word = words_at(words, k);
        size_t length = words_length(words, k);
        size_t i = 0;
        int v = 1;
        for (; i + 1 < length && image(s, v, word[i]); i++)
            v = image(s, v, word[i]);
        int u = 1;
        size_t j = length;
        for (; j > i + 1 && u; j--)
            u = image(s, u, word[j - 1] ^ 1);
        s->tree.work += (i + length - j) / 4;
        if (length && u && !force_edge(s, v, word[i], u))
            return false;
    }
    return true;
}

/* An excluded word must be a loop nowhere, and a cycle type bounds each cycle. */
static bool conditions_allow(sims *s, const sims_node *node)
{
    const stallings_words *words = s->problem->excluding;
    s->tree.work += words_start(words, words->count) / 8;
    for (size_t k = 0; k < words->count; k++)
        if (closes_anywhere(s, words_at(words, k), words_length(words, k), node->vertices))
            return false;
    return !s->problem->cycles.count || sims_fits_cycles(s, node, WIDTH);
}

/* Draws the consequences of the trail's edges from `since` on. Returns whether the node lives. */
HOT bool settle(sims *s, sims_node *node, int since, int letters)
{
    s->tree.work += 1 + (uint64_t)(node->relators + letters / 8);
    close_last_gaps(s, node, letters);
    while (node->relators || s->has_conditions) {
        if (!deduce(s, node, since))
            return false;
        since = s->edges;
        if (s->has_conditions && !close_contained_words(s))
            return false;
        close_last_gaps(s, node, letters);
        if (since == s->edges)
            break;
    }
    if (s->has_conditions && !conditions_allow(s, node))
        return false;
    node->edges = s->edges;
    find_empty_slot(s, node, letters);
    if (s->compares)
        return bases_allow(s, node);
    return s->max_length == 0 || sims_deepest_can_close(s, node, WIDTH);
}

/* Field by field: wider reads would stall on the parent's fields, which were only just written. */
HOT void inherit(sims_node *child, const sims_node *parent)
{
    const volatile sims_node *from = parent;
    child->vertices = from->vertices;
    child->relators = from->relators;
    child->listed = from->listed;
    child->list_v = from->list_v;
    child->list_x = from->list_x;
    child->v = from->v;
    child->x = from->x;
    for (int word = 0; word < (WIDTH + 63) / 64; word++)
        child->undecided[word] = from->undecided[word];
}

/* Fills the parent's empty slot with u, which may be a new vertex. */
HOT bool choose(sims *s, const sims_node *parent, sims_node *child, int u, int letters)
{
    int v = parent->v;
    inherit(child, parent);
    if (u > parent->vertices) {
        child->vertices = u;
        child->undecided[WIDTH > 64 ? u / 64 : 0] |= (uint64_t)1 << u % 64;
        s->parent[u] = (uint8_t)v;
        s->arrival[u] = (letter)parent->x;
        s->depth[u] = (uint8_t)(s->depth[v] + 1);
    } else if (s->normal) {
        sims_learn_relator(s, child, (sims_edge){(letter)parent->x, (uint8_t)v, (uint8_t)u});
    }
    if (s->max_length && s->depth[v] + s->depth[u] >= s->max_length)
        return false;
    branch_table(s, letters);
    add_edge(s, v, parent->x, u);
    return settle(s, child, parent->edges, letters);
}

/* Goes to the next living child of the node at `depth`, or else to that node. */
HOT bool find_child(sims *s, int depth, int letters)
{
    sims_node *parent = &s->path[depth];
    for (;;) {
        restore_table(s, depth, letters);
        if (parent->choice > parent->vertices)
            break;
        parent->choice = next_open(s, parent->x ^ 1, parent->choice, parent->vertices);
        if (parent->choice > s->max_index)
            break;
        if (choose(s, parent, parent + 1, parent->choice, letters)) {
            s->tree.nodes++;
            s->tree.depth = depth + 1;
            return true;
        }
    }
    s->tree.depth = depth;
    return false;
}

static bool find_child_of_rank_2(sims *s, int depth)
{
    return find_child(s, depth, 4);
}

static bool find_child_of_any_rank(sims *s, int depth)
{
    return find_child(s, depth, s->letters);
}

/* Most censuses are in rank 2, which gets a copy with its loops unrolled. */
HOT bool next_child(sims *s, int depth)
{
    return s->letters == 4 ? find_child_of_rank_2(s, depth) : find_child_of_any_rank(s, depth);
}

/* These two, for sweeping, leave the position out of date. */
static inline bool step_down(tree *t)
{
    sims *s = (sims *)t;
    sims_node *node = &s->path[t->depth];
    if (node->v > node->vertices)
        return false;
    node->choice = node->v - 1;
    return next_child(s, t->depth);
}

static inline bool step_across(tree *t)
{
    return next_child((sims *)t, t->depth - 1);
}

/* Brings the position up to date, and passes on a move's result. */
static bool locate(tree *t, bool result)
{
    sims *s = (sims *)t;
    sims_node *node = &s->path[t->depth];
    while (list_next_edge(s, node))
        continue;
    t->position.size = (size_t)node->listed;
    return result;
}

static bool down(tree *t)
{
    return locate(t, step_down(t));
}

static bool across(tree *t)
{
    return locate(t, step_across(t));
}

static void up(tree *t)
{
    sims *s = (sims *)t;
    restore_table(s, --t->depth, s->letters);
    locate(t, true);
}

static bool root(tree *t)
{
    sims *s = (sims *)t;
    s->columns = memset(s->tables, 0, (size_t)s->letters * WIDTH);
    s->edges = t->depth = 0;
    s->path[0] = (sims_node){.vertices = 1, .v = 1, .list_v = 1, .relators = s->traced};
    return locate(t, settle(s, s->path, 0, s->letters));
}

static inline void visit(tree *t)
{
    sims *s = (sims *)t;
    const sims_node *node = &s->path[t->depth];
    if (node->v > node->vertices)
        sims_accept(s, node, WIDTH);
}

static inline bool shortcut(tree *t)
{
    sims *s = (sims *)t;
    const sims_node *node = &s->path[t->depth];
    if (!(s->counts_blindly || s->packs_blindly) ||
        s->letters / 2 * s->max_index - node->edges > SIMS_FEW_EDGES)
        return false;
    if (s->packs_blindly)
        return node->vertices == s->max_index && pack_completions(s, node);
    if (s->compares)
        return node->vertices == s->max_index && count_classes(s, node);
    sims_count_completions(s, node, WIDTH);
    return true;
}

static bool sweep(tree *t, uint64_t until)
{
    return locate(t, tree_sweep(t, until, step_down, step_across, visit, shortcut));
}

#define KERNEL_MOVES                                                                               \
    {                                                                                              \
        root, down, across, up, visit, sweep                                                       \
    }

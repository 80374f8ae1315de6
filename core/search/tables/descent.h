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
HOT void put(coset *c, int x, int v, int u);

/* Readies the current table for a child's edges; and brings back that of the node at `depth`. */
HOT void branch_table(coset *c, int letters);
HOT void restore_table(coset *c, int depth, int letters);

/* The first vertex in after + 1 .. last with no x-edge, else last + 1. */
HOT int next_open(const coset *c, int x, int after, int last);

/* If just one vertex in 1 .. last has no x-edge, gives it the only one that it can have. */
HOT void close_last_gap(coset *c, int x, int last);

/* Moves the node's slot on to the first empty one. */
HOT void find_empty_slot(const coset *c, coset_node *node, int letters);

/* Adds what the relators force, given the trail's edges from `since` on. False on a contradiction.
 */
HOT bool deduce(coset *c, const coset_node *node, int since);

/* Whether the word is a loop at any vertex. */
HOT bool closes_anywhere(const coset *c, const letter *word, size_t length, int vertices);

/* Compares the undecided bases, and drops those now greater. False if one is less or, in a normal
 * search, greater. */
HOT bool bases_allow(coset *c, coset_node *node);

/* May count the classes among the completions of a table that has all its vertices and few slots
 * left, and return true. */
HOT bool count_classes(coset *c, const coset_node *node);

HOT int image(const coset *c, int v, int x)
{
    return c->columns[x * WIDTH + v];
}

HOT void add_edge(coset *c, int v, int x, int u)
{
    put(c, x, v, u);
    put(c, x ^ 1, u, v);
    c->trail[c->edges++] = (coset_edge){(letter)x, (uint8_t)v, (uint8_t)u};
}

/* Makes v.x = u, unless the table says otherwise. */
HOT bool force_edge(coset *c, int v, int x, int u)
{
    if (image(c, v, x) | image(c, u, x ^ 1))
        return image(c, v, x) == u;
    add_edge(c, v, x, u);
    return true;
}

/* Once no coset can be added, a permutation known at all points but one is known there too. */
HOT void close_last_gaps(coset *c, const coset_node *node, int letters)
{
    if (node->vertices < c->max_index || c->max_length)
        return;
    for (int x = 0; x < letters; x += 2)
        close_last_gap(c, x, node->vertices);
}

/* Lists one more edge, if there is one before the first empty slot. Most comparisons end within the
 * edges that an ancestor has listed, so the list grows only on demand. */
HOT bool list_next_edge(coset *c, coset_node *node)
{
    int v = node->list_v;
    int x = node->list_x;
    int u = 0;
    for (; v < WIDTH && (u = image(c, v, x)) != 0 && u < v + (x & 1); u = 0) {
        v += ++x == c->letters;
        x = x == c->letters ? 0 : x;
    }
    if (u) {
        c->list[node->listed] = (coset_edge){(letter)x, (uint8_t)v, (uint8_t)u};
        c->digits[node->listed++] = (uint8_t)u;
        v += ++x == c->letters;
        x = x == c->letters ? 0 : x;
    }
    node->list_v = v;
    node->list_x = x;
    return u != 0;
}

HOT bool has_edge(coset *c, coset_node *node, int i)
{
    return i < node->listed || list_next_edge(c, node);
}

/* A word to be contained is a loop at the base. Traced from both ends, it may force one edge. */
static bool close_contained_words(coset *c)
{
    const stallings_words *words = c->problem->containing;
    for (size_t k = 0; k < words->count; k++) {
        const letter *word = words_at(words, k);
        size_t length = words_length(words, k);
        size_t i = 0;
        int v = 1;
        for (; i + 1 < length && image(c, v, word[i]); i++)
            v = image(c, v, word[i]);
        int u = 1;
        size_t j = length;
        for (; j > i + 1 && u; j--)
            u = image(c, u, word[j - 1] ^ 1);
        c->tree.work += (i + length - j) / 4;
        if (length && u && !force_edge(c, v, word[i], u))
            return false;
    }
    return true;
}

/* An excluded word must be a loop nowhere, and the passport bounds each cycle. */
static bool conditions_allow(coset *c, const coset_node *node)
{
    const stallings_words *words = c->problem->excluding;
    c->tree.work += words_start(words, words->count) / 8;
    for (size_t k = 0; k < words->count; k++)
        if (closes_anywhere(c, words_at(words, k), words_length(words, k), node->vertices))
            return false;
    return !c->problem->passport.degree || coset_fits_passport(c, node, WIDTH);
}

/* Draws the consequences of the trail's edges from `since` on. Returns whether the node lives. */
HOT bool settle(coset *c, coset_node *node, int since, int letters)
{
    c->tree.work += 1 + (uint64_t)(node->relators + letters / 8);
    close_last_gaps(c, node, letters);
    while (node->relators || c->has_conditions) {
        if (!deduce(c, node, since))
            return false;
        since = c->edges;
        if (c->has_conditions && !close_contained_words(c))
            return false;
        close_last_gaps(c, node, letters);
        if (since == c->edges)
            break;
    }
    if (c->has_conditions && !conditions_allow(c, node))
        return false;
    node->edges = c->edges;
    find_empty_slot(c, node, letters);
    if (c->compares)
        return bases_allow(c, node);
    return c->max_length == 0 || coset_deepest_can_close(c, node, WIDTH);
}

/* Field by field: wider reads would stall on the parent's fields, which were only just written. */
HOT void inherit(coset_node *child, const coset_node *parent)
{
    const volatile coset_node *from = parent;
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
HOT bool choose(coset *c, const coset_node *parent, coset_node *child, int u, int letters)
{
    int v = parent->v;
    inherit(child, parent);
    if (u > parent->vertices) {
        child->vertices = u;
        child->undecided[WIDTH > 64 ? u / 64 : 0] |= (uint64_t)1 << u % 64;
        c->parent[u] = (uint8_t)v;
        c->arrival[u] = (letter)parent->x;
        c->depth[u] = (uint8_t)(c->depth[v] + 1);
    } else if (c->normal) {
        coset_learn_relator(c, child, (coset_edge){(letter)parent->x, (uint8_t)v, (uint8_t)u});
    }
    if (c->max_length && c->depth[v] + c->depth[u] >= c->max_length)
        return false;
    branch_table(c, letters);
    add_edge(c, v, parent->x, u);
    return settle(c, child, parent->edges, letters);
}

/* Goes to the next living child of the node at `depth`, or else to that node. */
HOT bool find_child(coset *c, int depth, int letters)
{
    coset_node *parent = &c->path[depth];
    for (;;) {
        restore_table(c, depth, letters);
        if (parent->choice > parent->vertices)
            break;
        parent->choice = next_open(c, parent->x ^ 1, parent->choice, parent->vertices);
        if (parent->choice > c->max_index)
            break;
        if (choose(c, parent, parent + 1, parent->choice, letters)) {
            c->tree.nodes++;
            c->tree.depth = depth + 1;
            return true;
        }
    }
    c->tree.depth = depth;
    return false;
}

static bool find_child_of_rank_2(coset *c, int depth)
{
    return find_child(c, depth, 4);
}

static bool find_child_of_any_rank(coset *c, int depth)
{
    return find_child(c, depth, c->letters);
}

/* Most censuses are in rank 2, which gets a copy with its loops unrolled. */
HOT bool next_child(coset *c, int depth)
{
    return c->letters == 4 ? find_child_of_rank_2(c, depth) : find_child_of_any_rank(c, depth);
}

/* These two, for sweeping, leave the position out of date. */
static inline bool step_down(tree *t)
{
    coset *c = (coset *)t;
    coset_node *node = &c->path[t->depth];
    if (node->v > node->vertices)
        return false;
    node->choice = node->v - 1;
    return next_child(c, t->depth);
}

static inline bool step_across(tree *t)
{
    return next_child((coset *)t, t->depth - 1);
}

/* Brings the position up to date, and passes on a move's result. */
static bool locate(tree *t, bool result)
{
    coset *c = (coset *)t;
    coset_node *node = &c->path[t->depth];
    while (list_next_edge(c, node))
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
    coset *c = (coset *)t;
    restore_table(c, --t->depth, c->letters);
    locate(t, true);
}

static bool root(tree *t)
{
    coset *c = (coset *)t;
    c->columns = memset(c->tables, 0, (size_t)c->letters * WIDTH);
    c->edges = t->depth = 0;
    c->path[0] = (coset_node){.vertices = 1, .v = 1, .list_v = 1, .relators = c->relators.traced};
    return locate(t, settle(c, c->path, 0, c->letters));
}

static inline void visit(tree *t)
{
    coset *c = (coset *)t;
    const coset_node *node = &c->path[t->depth];
    if (node->v > node->vertices)
        coset_accept(c, node, WIDTH);
}

static inline bool shortcut(tree *t)
{
    coset *c = (coset *)t;
    const coset_node *node = &c->path[t->depth];
    if (!c->counts_blindly || c->letters / 2 * c->max_index - node->edges > COSET_FEW_EDGES)
        return false;
    if (c->compares)
        return node->vertices == c->max_index && count_classes(c, node);
    coset_count_completions(c, node, WIDTH);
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

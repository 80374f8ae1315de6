#include "core/search/normal/nonabelian/consequences.h"

#include "core/base/rng.h"
#include "core/subgroup/graph/graph.h"

enum { RELATORS_PER_STEP = 4, MAX_DEPTH = 64 };

/* A breadth-first tree of the subgroup that some letters generate, cut off at MAX_DEPTH. */
typedef struct {
    const stallings_subgroup *table;
    letter *letters;
    int letter_count, size;
    vertex *reached;
    letter *way_back;
    uint8_t *level; /* the depth plus 1, or 0 outside the tree */
} spanning_tree;

static vertex neighbour(const spanning_tree *t, vertex v, letter x)
{
    return t->table->target[graph_arc(t->table, v, x)];
}

static void grow_with(spanning_tree *t, int generator)
{
    t->letters[t->letter_count++] = (letter)(2 * generator);
    t->letters[t->letter_count++] = (letter)(2 * generator + 1);
    for (; t->size > 1; t->size--)
        t->level[t->reached[t->size - 1]] = 0;
    for (int next = 0; next < t->size && t->level[t->reached[next]] <= MAX_DEPTH; next++) {
        vertex v = t->reached[next];
        for (int i = 0; i < t->letter_count; i++) {
            vertex u = neighbour(t, v, t->letters[i]);
            if (t->level[u])
                continue;
            t->level[u] = (uint8_t)(t->level[v] + 1);
            t->way_back[u] = letter_inverse(t->letters[i]);
            t->reached[t->size++] = u;
        }
    }
}

/* Adds the loop through the edge from v by the step's generator, if the tree gives one. */
static bool add_loop(arena *a, order_step *step, const spanning_tree *t, vertex v)
{
    letter x = (letter)(2 * step->generator);
    vertex u = neighbour(t, v, x);
    if (!t->level[u] || (v && t->way_back[v] == x) || (u && t->way_back[u] == letter_inverse(x)))
        return false;
    letter word[2 * MAX_DEPTH + 1];
    size_t length = t->level[v];
    word[length - 1] = x;
    for (; v; v = neighbour(t, v, t->way_back[v]))
        word[t->level[v] - 2] = letter_inverse(t->way_back[v]);
    for (; u; u = neighbour(t, u, t->way_back[u]))
        word[length++] = t->way_back[u];
    order_add_relator(a, step, word, length);
    return true;
}

void consequences_add(arena *a, order_step *steps, const stallings_subgroup *trivial)
{
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    spanning_tree t = {.table = trivial,
                       .letters = ARENA_ARRAY(scratch, 2 * trivial->ambient_rank, letter),
                       .size = 1,
                       .reached = ARENA_ARRAY(scratch, trivial->vertices, vertex),
                       .way_back = ARENA_ARRAY(scratch, trivial->vertices, letter),
                       .level = ARENA_ARRAY(scratch, trivial->vertices, uint8_t)};
    t.level[0] = 1;
    /* The shortest loops are mostly copies of one. Loops taken at random are not. */
    rng r = {0};
    for (order_step *step = steps; step < steps + trivial->ambient_rank; step++) {
        if (add_loop(a, step, &t, 0)) /* it is a word in the earlier ones */
            continue;
        grow_with(&t, step->generator);
        arena_add_work(a, (int64_t)t.size * t.letter_count);
        for (int added = 0, tries = 0; added < RELATORS_PER_STEP && tries < 4 * MAX_DEPTH; tries++)
            added += add_loop(a, step, &t, t.reached[rng_below(&r, (uint32_t)t.size)]);
    }
    arena_release(scratch, mark);
}

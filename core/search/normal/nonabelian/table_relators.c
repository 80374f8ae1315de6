#include "core/search/normal/nonabelian/table_relators.h"

#include "core/base/rng.h"
#include "core/subgroup/graph/graph.h"

enum { RELATORS_PER_STEP = 4, MAX_DEPTH = 64 };

/* A breadth-first tree of the subgroup that the first letters generate, cut off at MAX_DEPTH. */
typedef struct {
    vertex *to; /* for each letter, `order` images */
    size_t order;
    letter letters;
    int size;
    vertex *reached;
    letter *way_back;
    uint8_t *level; /* the depth plus 1, or 0 outside the tree */
} spanning_tree;

static vertex neighbour(const spanning_tree *t, vertex v, letter x)
{
    return t->to[x * t->order + (size_t)v];
}

static void grow_with(spanning_tree *t, int generator)
{
    t->letters = (letter)(2 * generator + 2);
    for (; t->size > 1; t->size--)
        t->level[t->reached[t->size - 1]] = 0;
    for (int next = 0; next < t->size && t->level[t->reached[next]] <= MAX_DEPTH; next++) {
        vertex v = t->reached[next];
        for (letter x = 0; x < t->letters; x++) {
            vertex u = neighbour(t, v, x);
            if (t->level[u])
                continue;
            t->level[u] = (uint8_t)(t->level[v] + 1);
            t->way_back[u] = letter_inverse(x);
            t->reached[t->size++] = u;
        }
    }
}

/* Writes the loop through the edge from v by x, and returns its length; 0 if the tree gives none.
 */
static size_t spell_loop(letter *word, const spanning_tree *t, vertex v, letter x)
{
    vertex u = neighbour(t, v, x);
    if (!t->level[u] || (v && t->way_back[v] == x) || (u && t->way_back[u] == letter_inverse(x)))
        return 0;
    size_t length = t->level[v];
    word[length - 1] = x;
    for (; v; v = neighbour(t, v, t->way_back[v]))
        word[t->level[v] - 2] = letter_inverse(t->way_back[v]);
    for (; u; u = neighbour(t, u, t->way_back[u]))
        word[length++] = t->way_back[u];
    return length;
}

static spanning_tree start_tree(arena *a, const stallings_words *generators,
                                const stallings_subgroup *trivial)
{
    size_t order = (size_t)trivial->vertices;
    spanning_tree t = {.to = ARENA_ARRAY(a, 2 * generators->count * order, vertex),
                       .order = order,
                       .size = 1,
                       .reached = ARENA_ARRAY(a, order, vertex),
                       .way_back = ARENA_ARRAY(a, order, letter),
                       .level = ARENA_ARRAY(a, order, uint8_t)};
    t.level[0] = 1;
    for (size_t g = 0; g < generators->count; g++) {
        for (vertex v = 0; v < trivial->vertices; v++) {
            vertex u = graph_read(trivial, v, words_at(generators, g), words_length(generators, g));
            t.to[2 * g * order + (size_t)v] = u;
            t.to[(2 * g + 1) * order + (size_t)u] = v;
        }
    }
    return t;
}

stallings_words *table_relators(arena *a, const stallings_words *generators,
                                const stallings_subgroup *trivial)
{
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    spanning_tree t = start_tree(scratch, generators, trivial);
    stallings_words *found = words_new((int)generators->count);
    letter word[2 * MAX_DEPTH + 1];
    bool ok = found;
    /* The shortest loops are mostly copies of one. Loops taken at random are not. */
    rng r = {0};
    for (letter x = 0; ok && x < 2 * generators->count; x += 2) {
        size_t length = spell_loop(word, &t, 0, x);
        if (length) { /* it is a word in the earlier ones */
            ok = words_add(found, word, length);
            continue;
        }
        grow_with(&t, x / 2);
        arena_add_work(a, (int64_t)t.size * t.letters);
        size_t enough = found->count + RELATORS_PER_STEP;
        for (int tries = 0; ok && found->count < enough && tries < 4 * MAX_DEPTH; tries++) {
            length = spell_loop(word, &t, t.reached[rng_below(&r, (uint32_t)t.size)], x);
            ok = !length || words_add(found, word, length);
        }
    }
    arena_release(scratch, mark);
    if (!ok)
        stallings_words_free(found);
    return ok ? found : NULL;
}

/* What normality and a length bound add to the low-index search. */
#include "core/search/index/sims/search.h"

void coset_learn_relator(coset *c, coset_node *node, coset_edge e)
{
    letter *word =
        c->learnt + (size_t)(node->relators - c->relators.traced) * 2 * (size_t)c->max_index;
    int length = c->depth[e.v];
    for (int i = length, v = e.v; i > 0; v = c->parent[v])
        word[--i] = c->arrival[v];
    word[length++] = e.x;
    for (int u = e.u; u > 1; u = c->parent[u])
        word[length++] = letter_inverse(c->arrival[u]);
    c->relators.list[node->relators++] = relator_of(word, (size_t)length);
}

bool coset_deepest_can_close(const coset *c, const coset_node *node, int width)
{
    int deepest = c->depth[node->vertices];
    if (2 * deepest < c->max_length)
        return true;
    for (int x = 0; x < c->letters; x++) {
        int spare = 0;
        for (int v = node->v; v <= node->vertices; v++) {
            if (c->depth[v] < deepest)
                spare += c->columns[(x ^ 1) * width + v] == 0;
            else
                spare -= c->columns[x * width + v] == 0;
        }
        if (spare < 0)
            return false;
    }
    return true;
}

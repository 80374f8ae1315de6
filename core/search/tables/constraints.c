/* What normality, a length bound and a passport add to the low-index search. */
#include "core/search/tables/search.h"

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

/* Each vertex's image under a generator or, for the last type, their product; 0 if not yet known.
 */
static void find_images(uint8_t *images, const coset *c, int type, int vertices, int width)
{
    bool is_product = 2 * type == c->letters;
    memcpy(images, c->columns + (is_product ? 0 : 2 * type * width), (size_t)vertices + 1);
    for (int x = 2; is_product && x < c->letters; x += 2)
        for (int v = 1; v <= vertices; v++)
            images[v] = c->columns[x * width + images[v]];
}

/* No length of cycle may come too often, and every open path must fit in a cycle still to come. */
static bool can_have_cycles(uint8_t *images, int vertices, const int *cycles, int degree)
{
    uint8_t is_image[COSET_COLUMN_SIZE];
    uint8_t closed[COSET_COLUMN_SIZE];
    memset(is_image, 0, (size_t)vertices + 1);
    memset(closed, 0, (size_t)degree + 1);
    for (int v = 1; v <= vertices; v++)
        is_image[images[v]] = true;
    int longest_path = 0;
    /* Paths first, from their starts; what is left then lies on cycles. */
    for (int on_cycles = 0; on_cycles < 2; on_cycles++) {
        for (int start = 1; start <= vertices; start++) {
            if (!images[start] || (is_image[start] && !on_cycles))
                continue;
            int length = 0;
            for (int v = start, next; (next = images[v]); v = next, length++)
                images[v] = 0;
            if (on_cycles && ++closed[length] > cycles[length])
                return false;
            if (!on_cycles && length >= longest_path)
                longest_path = length + 1;
        }
    }
    int longest = degree;
    while (longest > 0 && closed[longest] == cycles[longest])
        longest--;
    return longest_path <= longest;
}

bool coset_fits_passport(coset *c, const coset_node *node, int width)
{
    const passport *wanted = &c->problem->passport;
    uint8_t images[COSET_COLUMN_SIZE];
    for (int type = 0; type < wanted->types; type++) {
        if (!wanted->is_given[type])
            continue;
        c->tree.work += (uint64_t)node->vertices / 2;
        find_images(images, c, type, node->vertices, width);
        if (!can_have_cycles(images, node->vertices, passport_cycles(wanted, type), wanted->degree))
            return false;
    }
    return true;
}

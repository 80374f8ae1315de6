/* What normality, a length bound and cycle types add to the low-index search. */
#include "core/search/tables/search.h"

sims_relator sims_relator_of(table_word word)
{
    sims_relator r = {word};
    for (uint32_t i = 0; i < word.period; i++)
        r.generators |= generator_bit(word.steps[i].forth);
    return r;
}

/* The two paths from the base are followed up to where they part. */
void sims_learn_relator(sims *s, sims_node *node, sims_edge e)
{
    int fork = e.v;
    for (int u = e.u; u != fork;) {
        if (u > fork)
            u = s->parent[u];
        else
            fork = s->parent[fork];
    }
    table_step *word = s->learnt + (size_t)(node->relators - s->traced) * 2 * (size_t)s->max_index;
    uint32_t length = (uint32_t)(s->depth[e.v] - s->depth[fork]);
    for (int i = (int)length, v = e.v; i > 0; v = s->parent[v])
        word[--i] = (table_step){s->arrival[v], letter_inverse(s->arrival[v])};
    word[length++] = (table_step){e.x, letter_inverse(e.x)};
    for (int u = e.u; u != fork; u = s->parent[u])
        word[length++] = (table_step){letter_inverse(s->arrival[u]), s->arrival[u]};
    s->relators[node->relators++] = sims_relator_of((table_word){word, length, length});
}

bool sims_deepest_can_close(const sims *s, const sims_node *node, int width)
{
    int deepest = s->depth[node->vertices];
    if (2 * deepest < s->max_length)
        return true;
    for (int x = 0; x < s->letters; x++) {
        int spare = 0;
        for (int v = node->v; v <= node->vertices; v++) {
            if (s->depth[v] < deepest)
                spare += s->columns[(x ^ 1) * width + v] == 0;
            else
                spare -= s->columns[x * width + v] == 0;
        }
        if (spare < 0)
            return false;
    }
    return true;
}

/* Each vertex's image under the word; 0 if not yet known. */
static void find_images(uint8_t *images, const sims *s, const cycle_condition *type, int vertices,
                        int width)
{
    memcpy(images, s->columns + type->word[0] * width, (size_t)vertices + 1);
    for (size_t i = 1; i < type->length; i++)
        for (int v = 1; v <= vertices; v++)
            images[v] = s->columns[type->word[i] * width + images[v]];
}

/* No length of cycle may come too often, and every open path must fit in a cycle still to come. */
static bool can_have_cycles(uint8_t *images, int vertices, const uint8_t *cycles, int degree)
{
    uint8_t is_image[SIMS_COLUMN_SIZE];
    uint8_t closed[SIMS_COLUMN_SIZE];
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

bool sims_fits_cycles(sims *s, const sims_node *node, int width)
{
    const cycle_conditions *wanted = &s->problem->cycles;
    uint8_t images[SIMS_COLUMN_SIZE];
    for (size_t i = 0; i < wanted->count; i++) {
        const cycle_condition *type = &wanted->at[i];
        if (!type->length || type->length > SIMS_LONGEST_TRACED)
            continue;
        s->tree.work +=
            (uint64_t)node->vertices / 2 * (s->problem->passport.degree ? 1 : 1 + type->length / 4);
        find_images(images, s, type, node->vertices, width);
        if (!can_have_cycles(images, node->vertices, s->most_cycles[i], s->max_index))
            return false;
    }
    return true;
}

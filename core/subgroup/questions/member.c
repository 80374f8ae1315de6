/* Whether a word, or a whole subgroup, lies in a subgroup: by reading it in the graph. */
#include "core/subgroup/graph/basis.h"
#include "core/word/words.h"

#include <stdlib.h>

stallings_status stallings_subgroup_member(bool *member, const stallings_subgroup *h,
                                           const stallings_words *words, size_t i,
                                           stallings_error *error)
{
    *member = false;
    if (graph_check_ranks(h->ambient_rank, words->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    if (i >= words->count)
        return error_set(error, STALLINGS_BAD_INPUT, "the list has no word %zu", i);
    *member = graph_read(h, 0, words_at(words, i), words_length(words, i)) == 0;
    return STALLINGS_OK;
}

/* For each arc, the signed position of the basis word that crosses it, or 0 in the tree. */
static int32_t *number_arcs(const stallings_subgroup *h)
{
    basis b;
    int32_t *position = basis_init(&b, h) ? calloc((size_t)h->arcs + 1, sizeof *position) : NULL;
    for (size_t i = 0; position && i < b.count; i++) {
        position[b.arc[i]] = (int32_t)i + 1;
        position[graph_reverse(h, b.arc[i])] = -(int32_t)i - 1;
    }
    basis_clear(&b);
    return position;
}

stallings_status stallings_subgroup_in_basis(int32_t *positions, size_t *count,
                                             const stallings_subgroup *h,
                                             const stallings_words *words, size_t i,
                                             stallings_error *error)
{
    *count = 0;
    bool member = false;
    stallings_status status = stallings_subgroup_member(&member, h, words, i, error);
    if (status)
        return status;
    if (!member)
        return error_set(error, STALLINGS_BAD_INPUT, "the word is not in the subgroup");
    int32_t *position = number_arcs(h);
    if (!position)
        return error_no_memory(error);
    const letter *word = words_at(words, i);
    vertex v = 0;
    for (size_t j = 0; j < words_length(words, i); j++) {
        uint32_t arc = graph_arc(h, v, word[j]);
        if (position[arc])
            positions[(*count)++] = position[arc];
        v = h->target[arc];
    }
    free(position);
    return STALLINGS_OK;
}

/* Whether k's graph maps to h's, base to base. `image` starts as zeros. */
static bool map_graph(vertex *image, const stallings_subgroup *h, const stallings_subgroup *k)
{
    vertex met = 1;
    for (vertex v = 0; v < k->vertices; v++) {
        for (uint32_t arc = k->first[v]; arc < k->first[v + 1]; arc++) {
            vertex t = graph_read(h, image[v], &k->label[arc], 1);
            if (k->target[arc] == met)
                image[met++] = t;
            if (t == NO_VERTEX || image[k->target[arc]] != t)
                return false;
        }
    }
    return true;
}

static uint32_t core_degree(const stallings_subgroup *h, vertex tail, vertex v)
{
    return graph_degree(h, v) - (tail > 0 && v == tail);
}

/* The index is finite exactly when one cyclic core covers the other, and is then the degree. */
static int64_t covering_degree(const vertex *image, const stallings_subgroup *h,
                               const stallings_subgroup *k)
{
    vertex h_tail = graph_tail(h);
    vertex k_tail = graph_tail(k);
    for (vertex v = k_tail; v < k->vertices; v++)
        if (core_degree(k, k_tail, v) != core_degree(h, h_tail, image[v]))
            return STALLINGS_INFINITE;
    return (k->vertices - k_tail) / (h->vertices - h_tail);
}

stallings_status stallings_subgroup_contains(bool *contains, int64_t *index,
                                             const stallings_subgroup *h,
                                             const stallings_subgroup *k, stallings_error *error)
{
    *contains = false;
    *index = STALLINGS_INFINITE;
    if (graph_check_ranks(h->ambient_rank, k->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    vertex *image = calloc((size_t)k->vertices, sizeof *image);
    if (!image)
        return error_no_memory(error);
    *contains = map_graph(image, h, k);
    if (*contains)
        *index = covering_degree(image, h, k);
    free(image);
    return STALLINGS_OK;
}

/* The transversal and the basis, as a tree and as text. */
#include "core/subgroup/graph/basis.h"

#include "core/word/words.h"

#include <stdlib.h>

static void grow_tree(basis *b)
{
    const stallings_subgroup *h = b->h;
    b->parent[0] = NO_VERTEX;
    b->depth[0] = 0;
    b->entry[0] = 0;
    vertex met = 1;
    for (vertex v = 0; v < met; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            if (h->target[arc] == met) {
                b->parent[met] = v;
                b->depth[met] = b->depth[v] + 1;
                b->entry[met++] = h->label[arc];
            }
        }
    }
}

/* Lists the edges outside the tree that go from the vertices low .. high - 1, a level of the tree,
 * either up a level or within it. Each is listed from its deeper end, or else by its first arc. */
static void list_level(basis *b, vertex low, vertex high, bool within)
{
    const stallings_subgroup *h = b->h;
    for (vertex v = low; v < high; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            vertex t = h->target[arc];
            bool listed = within ? t < high && (t > v || (t == v && h->label[arc] % 2 == 0))
                                 : t < low && !basis_in_tree(b, v, arc);
            if (listed) {
                b->from[b->count] = v;
                b->arc[b->count++] = arc;
            }
        }
    }
}

bool basis_init(basis *b, const stallings_subgroup *h)
{
    size_t vertices = (size_t)h->vertices;
    size_t rank = (size_t)stallings_subgroup_rank(h);
    *b = (basis){.h = h};
    b->parent = malloc(2 * (vertices + rank) * sizeof(int32_t) + 3 * vertices * sizeof(letter));
    if (!b->parent)
        return false;
    b->depth = b->parent + vertices;
    b->from = b->depth + vertices;
    b->arc = (uint32_t *)(b->from + rank);
    b->entry = (letter *)(b->arc + rank);
    b->word = b->entry + vertices;
    grow_tree(b);
    /* Words of length 2d, then 2d + 1, each in the order of their arcs: that is shortlex. */
    for (vertex low = 0, high = 0; low < h->vertices; low = high) {
        while (high < h->vertices && b->depth[high] == b->depth[low])
            high++;
        list_level(b, low, high, false);
        list_level(b, low, high, true);
    }
    return true;
}

void basis_clear(basis *b)
{
    free(b->parent);
    *b = (basis){0};
}

size_t basis_spell_path(basis *b, vertex v)
{
    size_t length = (size_t)b->depth[v];
    for (size_t i = length; i > 0; v = b->parent[v])
        b->word[--i] = b->entry[v];
    return length;
}

size_t basis_spell_word(basis *b, size_t i)
{
    size_t length = basis_spell_path(b, b->from[i]);
    b->word[length++] = b->h->label[b->arc[i]];
    for (vertex v = b->h->target[b->arc[i]]; v != 0; v = b->parent[v])
        b->word[length++] = letter_inverse(b->entry[v]);
    return length;
}

/* Appends t(v), or its inverse, to the *length letters of `word`. */
static bool append_path(letter *word, size_t *length, const stallings_subgroup *h, vertex v,
                        bool inverse)
{
    basis b;
    if (!basis_init(&b, h))
        return false;
    size_t count = basis_spell_path(&b, v);
    for (size_t i = 0; i < count; i++)
        word[(*length)++] = inverse ? letter_inverse(b.word[count - 1 - i]) : b.word[i];
    basis_clear(&b);
    return true;
}

stallings_status basis_path_quotient(stallings_words **word, const stallings_subgroup *g, vertex u,
                                     const stallings_subgroup *h, vertex v, stallings_error *error)
{
    letter *letters = malloc(((size_t)u + (size_t)v + 1) * sizeof *letters);
    size_t length = 0;
    *word = words_new(g->ambient_rank);
    bool ok = letters && *word && append_path(letters, &length, g, u, false) &&
              append_path(letters, &length, h, v, true) && words_add(*word, letters, length);
    free(letters);
    if (ok)
        return STALLINGS_OK;
    stallings_words_free(*word);
    *word = NULL;
    return error_no_memory(error);
}

static stallings_status collect(stallings_words *words, basis *b, stallings_error *error)
{
    if (!words)
        return error_no_memory(error);
    int64_t letters = 0;
    for (size_t i = 0; i < b->count; i++)
        letters += b->depth[b->from[i]] + 1 + (int64_t)b->depth[b->h->target[b->arc[i]]];
    if (letters > STALLINGS_MAX_LETTERS)
        return error_set(error, STALLINGS_LIMIT, "the basis is over the limit of 2^30 letters");
    for (size_t i = 0; i < b->count; i++)
        if (!words_add(words, b->word, basis_spell_word(b, i)))
            return error_no_memory(error);
    return STALLINGS_OK;
}

stallings_status stallings_subgroup_basis(stallings_words **words, const stallings_subgroup *h,
                                          stallings_error *error)
{
    basis b;
    stallings_words *list = basis_init(&b, h) ? words_new(h->ambient_rank) : NULL;
    stallings_status status = collect(list, &b, error);
    basis_clear(&b);
    if (status)
        stallings_words_free(list);
    *words = status ? NULL : list;
    return status;
}

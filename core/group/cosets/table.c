/* A coset table's storage, and its way to a canonically numbered graph. */
#include "core/group/cosets/table.h"

#include "core/base/pages.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRIES_FREED_AT_ONCE = 1 << 20 };

bool coset_table_init(coset_table *t, int ambient_rank, const bool *involution)
{
    size_t letters = 2 * (size_t)ambient_rank;
    *t = (coset_table){.ambient_rank = ambient_rank};
    t->column_of = calloc(2 * letters + 1, sizeof(column));
    if (!t->column_of)
        return false;
    t->inverse = t->column_of + letters;
    column last = MERGED_INTO;
    for (size_t x = 0; x < letters; x += 2) {
        column forth = t->column_of[x] = ++last;
        column back = t->column_of[x + 1] = involution && involution[x / 2] ? last : ++last;
        t->inverse[forth] = back;
        t->inverse[back] = forth;
    }
    t->room = t->end = t->width = last + 1U;
    t->entries = calloc(t->width, sizeof(coset));
    return t->entries != NULL;
}

void coset_table_clear(coset_table *t)
{
    free(t->entries);
    free(t->weights);
    free(t->column_of);
    *t = (coset_table){0};
}

int64_t coset_table_most(int ambient_rank)
{
    return STALLINGS_MAX_LETTERS / (ambient_rank ? ambient_rank : 1);
}

static bool resize(uint32_t **array, size_t count)
{
    uint32_t *resized =
        pages_large(realloc(*array, count * sizeof **array), count * sizeof **array);
    *array = resized ? resized : *array;
    return resized != NULL;
}

bool coset_table_reserve(coset_table *t, uint32_t cosets)
{
    size_t room = ((size_t)cosets + 1) * t->width;
    if (!resize(&t->entries, room) || (t->weights && !resize(&t->weights, room)))
        return false;
    t->room = (coset)room;
    return true;
}

/* Moves the entries of c to `to`, and tells its neighbours. */
static void move_coset(coset_table *t, coset c, coset to)
{
    coset *entries = t->entries;
    entries[to + MERGED_INTO] = NO_COSET;
    if (t->weights)
        memcpy(t->weights + to, t->weights + c, t->width * sizeof *t->weights);
    for (uint32_t x = 1; x < t->width; x++) {
        coset next = entries[c + x];
        entries[to + x] = next == c ? to : next;
        if (next && next != c)
            entries[next + t->inverse[x]] = to;
    }
}

void coset_table_compact(coset_table *t, coset *const *places, size_t count)
{
    coset to = t->width;
    for (coset c = t->width;; c += t->width) {
        for (size_t i = 0; i < count; i++)
            if (*places[i] == c)
                *places[i] = to;
        if (c == t->end)
            break;
        if (t->entries[c + MERGED_INTO])
            continue;
        if (to != c)
            move_coset(t, c, to);
        to += t->width;
    }
    t->end = to;
}

/* Searches breadth first, and returns how many cosets it met, or 0 when memory runs out. Their
 * entries become vertices, and MERGED_INTO holds one more than their own. */
static vertex number_cosets(coset_table *t, coset base)
{
    coset *entries = t->entries;
    size_t size = (t->alive + (size_t)1) * sizeof(coset);
    coset *queue = pages_large(malloc(size), size);
    if (!queue)
        return 0;
    for (coset c = t->width; c < t->end; c += t->width)
        entries[c + MERGED_INTO] = 0;
    uint32_t met = 1;
    queue[0] = base;
    entries[base + MERGED_INTO] = met;
    for (uint32_t v = 0; v < met; v++) {
        coset *entry = entries + queue[v];
        for (uint32_t x = 1; x < t->width; x++) {
            coset *number = &entries[entry[x] + MERGED_INTO];
            if (!*number) {
                queue[met] = entry[x];
                *number = ++met;
            }
            entry[x] = *number - 1;
        }
    }
    free(queue);
    return (vertex)met;
}

/* Puts each numbered coset at the place of its number. */
static void sort_cosets(coset_table *t)
{
    for (coset c = t->width; c < t->end; c += t->width) {
        coset *here = t->entries + c;
        while (here[MERGED_INTO] && here[MERGED_INTO] * t->width != c) {
            coset *there = t->entries + (size_t)here[MERGED_INTO] * t->width;
            for (uint32_t x = 0; x < t->width; x++) {
                coset entry = here[x];
                here[x] = there[x];
                there[x] = entry;
            }
        }
    }
}

/* Goes from the last vertex down, so that the table can shrink behind it. */
static void fill_graph(stallings_subgroup *g, coset_table *t)
{
    uint32_t letters = 2 * (uint32_t)t->ambient_rank;
    g->first[g->vertices] = g->arcs;
    for (uint32_t v = (uint32_t)g->vertices; v-- > 0;) {
        coset c = (v + 1) * t->width;
        if (t->room - c > ENTRIES_FREED_AT_ONCE)
            (void)coset_table_reserve(t, v + 1);
        uint32_t arc = g->first[v] = v * letters;
        for (uint32_t x = 0; x < letters; x++) {
            g->target[arc + x] = (vertex)t->entries[c + t->column_of[x]];
            g->label[arc + x] = (letter)x;
        }
    }
}

stallings_subgroup *coset_table_finish(coset_table *t, coset base)
{
    vertex vertices = number_cosets(t, base);
    uint32_t arcs = 2 * (uint32_t)t->ambient_rank * (uint32_t)vertices;
    stallings_subgroup *g = vertices ? graph_new(t->ambient_rank, vertices, arcs) : NULL;
    if (g) {
        sort_cosets(t);
        fill_graph(g, t);
    }
    coset_table_clear(t);
    return g;
}

/* A subgroup is malnormal exactly when the product of its graph with itself has no cycle off the
 * diagonal (Kapovich and Myasnikov, "Stallings foldings and subgroups of free groups").
 *
 * The product has V^2 vertices, too many to visit. But the left side of a cycle crosses an edge
 * outside the spanning tree, and so runs along the whole of that edge's strand. It is enough to
 * search from the other vertices at which one of those strands can be read. */
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/questions/square.h"

#include <stdlib.h>

enum { OPENING = 16 };

/* The start of a strand, with zeros after its end. Sorted, a list of these serves as a trie. */
typedef struct {
    symbol text[OPENING];
    uint32_t place;
} opening;

typedef struct {
    square square;
    vertex q;   /* where the reading started */
    pair found; /* in a component with a cycle */
} hunt;

static int compare_openings(const void *left, const void *right)
{
    const opening *a = left;
    const opening *b = right;
    int i = 0;
    while (i < OPENING - 1 && a->text[i] == b->text[i])
        i++;
    return a->text[i] - b->text[i];
}

/* The sorted openings of the strands outside the tree, one to each basis word, or NULL. */
static opening *list_openings(const strands *c, const stallings_subgroup *h)
{
    basis b;
    opening *list = basis_init(&b, h) ? calloc(b.count, sizeof *list) : NULL;
    for (size_t i = 0; list && i < b.count; i++) {
        uint32_t place = c->place[b.arc[i]];
        while (place > 0 && !symbol_is_stop(c->text[place - 1]))
            place--;
        list[i].place = place;
        for (uint32_t j = 0; j < OPENING && place + j < c->stop[place]; j++)
            list[i].text[j] = c->text[place + j];
    }
    if (list)
        qsort(list, b.count, sizeof *list, compare_openings);
    basis_clear(&b);
    return list;
}

/* The first opening from `low` to `high` whose symbol at `depth` is at least s. */
static const opening *seek(const opening *low, const opening *high, int depth, int s)
{
    while (low < high) {
        const opening *middle = low + (high - low) / 2;
        if (middle->text[depth] < s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Reads on from v the openings from `low` to `high`, whose first `depth` letters lead there from q.
 * The recursion is at most OPENING deep. */
static bool read_openings(hunt *t, const opening *low, const opening *high, int depth, vertex v)
{
    const stallings_subgroup *h = t->square.h;
    for (; low < high && (depth == OPENING || low->text[depth] == 0); low++) {
        t->found = (pair){t->square.strands.at[low->place], t->q};
        if (t->found.left != t->q && square_has_cycle(&t->square, low->place, t->q))
            return true;
    }
    for (uint32_t arc = h->first[v]; arc < h->first[v + 1] && low < high; arc++) {
        int s = 2 * h->label[arc] + 1;
        const opening *from = seek(low, high, depth, s);
        low = from < high && from->text[depth] == s ? seek(from, high, depth, s + 1) : from;
        if (from < low && read_openings(t, from, low, depth + 1, h->target[arc]))
            return true;
    }
    return false;
}

/* Leaves *found alone if there is no cycle. False when memory runs out. */
static bool find_cycle(pair *found, const stallings_subgroup *h)
{
    hunt t = {0};
    opening *list = square_init(&t.square, h) ? list_openings(&t.square.strands, h) : NULL;
    for (; list && t.q < h->vertices && !t.square.failed; t.q++) {
        if (read_openings(&t, list, list + stallings_subgroup_rank(h), 0, t.q)) {
            *found = t.found;
            break;
        }
    }
    bool ok = list && !t.square.failed;
    free(list);
    square_clear(&t.square);
    return ok;
}

stallings_status stallings_subgroup_malnormal(bool *malnormal, stallings_words **witness,
                                              const stallings_subgroup *h, stallings_error *error)
{
    *malnormal = false;
    *witness = NULL;
    pair found = {0, 0};
    if (graph_is_cover(h))
        found.right = h->vertices > 1; /* conjugates of finite index always meet */
    else if (h->arcs && !find_cycle(&found, h))
        return error_no_memory(error);
    *malnormal = found.left == found.right;
    return *malnormal ? STALLINGS_OK
                      : basis_path_quotient(witness, h, found.right, h, found.left, error);
}

/* How a folding stores the arcs that leave a vertex. At small ambient rank a record has one slot
 * for each letter. At large rank it is a list sorted by letter, held in place while it has two arcs
 * at most, as nearly all have.
 *
 * Either way a record starts with an int32_t, and a value below -1 there says that the vertex was
 * merged into another. Following the forest thus touches no memory but the record wanted next. */
#ifndef CORE_SUBGROUP_FOLD_ADJACENCY_H
#define CORE_SUBGROUP_FOLD_ADJACENCY_H

#include "core/subgroup/fold/folding.h"

enum { DENSE_RANK = 4, ARCS_IN_PLACE = 2 };

typedef struct {
    vertex target;
    letter label;
} adjacency_arc;

typedef struct {
    int32_t degree;
    int32_t capacity; /* of `many`; 0 while the arcs are in `few` */
    union {
        adjacency_arc few[ARCS_IN_PLACE];
        adjacency_arc *many;
    };
} adjacency_list;

static inline bool adjacency_is_dense(const folding *f)
{
    return f->ambient_rank <= DENSE_RANK;
}

static inline int32_t *adjacency_slots(const folding *f, vertex v)
{
    return (int32_t *)(f->adjacency + (size_t)v * f->adjacency_size);
}

static inline adjacency_list *adjacency_as_list(const folding *f, vertex v)
{
    return (adjacency_list *)f->adjacency + v;
}

static inline adjacency_arc *adjacency_list_arcs(adjacency_list *list)
{
    return list->capacity ? list->many : list->few;
}

/* The position of the first arc whose letter is at least x. */
static inline int32_t adjacency_list_search(adjacency_list *list, letter x)
{
    const adjacency_arc *arcs = adjacency_list_arcs(list);
    int32_t low = 0;
    for (int32_t high = list->degree; low < high;) {
        int32_t middle = (low + high) / 2;
        if (arcs[middle].label < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The target of the root v's arc with letter x, perhaps merged since, or NO_VERTEX. */
static inline vertex adjacency_target(const folding *f, vertex v, letter x)
{
    if (adjacency_is_dense(f))
        return adjacency_slots(f, v)[x];
    adjacency_list *list = adjacency_as_list(f, v);
    int32_t at = adjacency_list_search(list, x);
    const adjacency_arc *arcs = adjacency_list_arcs(list);
    return at < list->degree && arcs[at].label == x ? arcs[at].target : NO_VERTEX;
}

/* The root v's arcs in order of letter, until its record changes. `spare` holds 2 * DENSE_RANK. */
static inline const adjacency_arc *adjacency_arcs(int32_t *degree, adjacency_arc *spare,
                                                  const folding *f, vertex v)
{
    if (!adjacency_is_dense(f)) {
        *degree = adjacency_as_list(f, v)->degree;
        return adjacency_list_arcs(adjacency_as_list(f, v));
    }
    const int32_t *slots = adjacency_slots(f, v);
    int32_t count = 0;
    for (int x = 0; x < 2 * f->ambient_rank; x++) {
        spare[count] = (adjacency_arc){slots[x], (letter)x};
        count += slots[x] != NO_VERTEX;
    }
    *degree = count;
    return spare;
}

/* Doubles the room in a full list. False when memory runs out. */
bool adjacency_list_grow(adjacency_list *list);

static inline bool adjacency_list_insert(adjacency_list *list, adjacency_arc arc)
{
    if (list->degree == (list->capacity ? list->capacity : ARCS_IN_PLACE) &&
        !adjacency_list_grow(list))
        return false;
    adjacency_arc *arcs = adjacency_list_arcs(list);
    int32_t at = list->degree++;
    for (; at > 0 && arcs[at - 1].label > arc.label; at--)
        arcs[at] = arcs[at - 1];
    arcs[at] = arc;
    return true;
}

/* Gives the root v an arc with a letter that it lacks. The caller counts it. */
static inline void adjacency_put(folding *f, vertex v, letter x, vertex target)
{
    if (adjacency_is_dense(f))
        adjacency_slots(f, v)[x] = target;
    else if (!adjacency_list_insert(adjacency_as_list(f, v), (adjacency_arc){target, x}))
        f->status = STALLINGS_NO_MEMORY;
}

static inline void adjacency_forward(folding *f, vertex v, vertex to)
{
    *adjacency_slots(f, v) = -2 - to;
}

/* The vertex that v has become. */
static inline vertex adjacency_root(folding *f, vertex v)
{
    if (*adjacency_slots(f, v) >= NO_VERTEX)
        return v;
    vertex root = v;
    while (*adjacency_slots(f, root) < NO_VERTEX)
        root = -2 - *adjacency_slots(f, root);
    while (v != root) {
        vertex next = -2 - *adjacency_slots(f, v);
        adjacency_forward(f, v, root);
        v = next;
    }
    return root;
}

#endif

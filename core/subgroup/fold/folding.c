/* Growing and folding. Reading the result out is in folding_finish.c. */
#include "core/base/machine.h"
#include "core/base/pages.h"
#include "core/subgroup/fold/adjacency.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CAPACITY = 48, PENDING_SLACK = 4096 };

void folding_init(folding *f, int ambient_rank, size_t vertices)
{
    *f = (folding){.ambient_rank = ambient_rank};
    f->adjacency_size =
        adjacency_is_dense(f) ? 2 * (size_t)ambient_rank * sizeof(vertex) : sizeof(adjacency_list);
    folding_add_vertices(f, vertices);
}

static void free_list(folding *f, vertex v)
{
    adjacency_list *list = adjacency_as_list(f, v);
    if (list->capacity)
        free(list->many);
    list->capacity = 0;
}

void folding_clear(folding *f)
{
    for (vertex v = 0; !adjacency_is_dense(f) && v < f->made; v++)
        free_list(f, v);
    free(f->adjacency);
    free(f->height);
    buffer_clear(&f->pending);
    *f = (folding){0};
}

static stallings_status grow(folding *f, size_t needed)
{
    const size_t most = (size_t)STALLINGS_MAX_LETTERS + 1;
    if (needed > most)
        return STALLINGS_LIMIT;
    size_t capacity = 2 * (size_t)f->capacity + SMALLEST_CAPACITY;
    capacity = capacity < needed ? needed : capacity > most ? most : capacity;
    char *adjacency = realloc(f->adjacency, capacity * f->adjacency_size);
    if (!adjacency)
        return STALLINGS_NO_MEMORY;
    f->adjacency = pages_large(adjacency, capacity * f->adjacency_size);
    uint8_t *height = realloc(f->height, capacity);
    if (!height)
        return STALLINGS_NO_MEMORY;
    f->height = pages_large(height, capacity);
    f->capacity = (vertex)capacity;
    return STALLINGS_OK;
}

void folding_expect(folding *f, size_t vertices)
{
    if (!f->status && vertices > (size_t)f->capacity)
        (void)grow(f, vertices);
}

vertex folding_add_vertices(folding *f, size_t count)
{
    vertex first = f->made;
    if (!f->status && count > (size_t)1 << 20 &&
        machine_check_memory(count * (f->adjacency_size + 1), "", NULL)) {
        f->status = STALLINGS_LIMIT;
        f->bytes_refused = ((size_t)first + count) * (f->adjacency_size + 1);
    }
    if (!f->status && count > (size_t)(f->capacity - first))
        f->status = grow(f, (size_t)first + count);
    if (f->status || count == 0)
        return first;
    memset(adjacency_slots(f, first), adjacency_is_dense(f) ? NO_VERTEX : 0,
           count * f->adjacency_size);
    memset(f->height + first, 0, count);
    f->made += (vertex)count;
    f->vertices += (vertex)count;
    return first;
}

bool adjacency_list_grow(adjacency_list *list)
{
    adjacency_arc *many =
        realloc(list->capacity ? list->many : NULL, 2 * (size_t)list->degree * sizeof *many);
    if (!many)
        return false;
    if (!list->capacity)
        memcpy(many, list->few, sizeof list->few);
    list->many = many;
    list->capacity = 2 * list->degree;
    return true;
}

static void note_pair(folding *f, vertex u, vertex v)
{
    const vertex pair[2] = {u, v};
    char *end = buffer_reserve(&f->pending, sizeof pair);
    if (!end) {
        f->status = STALLINGS_NO_MEMORY;
        return;
    }
    memcpy(end, pair, sizeof pair);
    f->pending.size += sizeof pair;
}

/* Gives the root v an arc. If it has one with that letter, the two targets are to become one. */
__attribute__((always_inline)) static inline void attach(folding *f, vertex v, letter x,
                                                         vertex target)
{
    vertex present = adjacency_target(f, v, x);
    if (present == NO_VERTEX) {
        adjacency_put(f, v, x, target);
        f->arcs++;
    } else if (present != target) {
        note_pair(f, present, target);
    }
}

static void merge_roots(folding *f, vertex u, vertex v)
{
    vertex kept = f->height[u] < f->height[v] ? v : u;
    vertex lost = kept == u ? v : u;
    if (f->height[u] == f->height[v])
        f->height[kept]++;
    adjacency_arc spare[2 * DENSE_RANK];
    int32_t degree = 0;
    const adjacency_arc *arcs = adjacency_arcs(&degree, spare, f, lost);
    for (int32_t i = 0; i < degree; i++)
        attach(f, kept, arcs[i].label, arcs[i].target);
    if (!adjacency_is_dense(f))
        free_list(f, lost);
    adjacency_forward(f, lost, kept);
    f->arcs -= (size_t)degree;
    f->vertices--;
}

/* Oldest first: in a long collapse a stack would keep a stale pair from every merge. */
static void settle(folding *f)
{
    for (size_t done = 0; done < f->pending.size && !f->status;) {
        vertex pair[2];
        memcpy(pair, f->pending.data + done, sizeof pair);
        done += sizeof pair;
        if (done >= PENDING_SLACK && 2 * done >= f->pending.size) {
            f->pending.size -= done;
            memmove(f->pending.data, f->pending.data + done, f->pending.size);
            done = 0;
        }
        vertex u = adjacency_root(f, pair[0]);
        vertex v = adjacency_root(f, pair[1]);
        if (u != v)
            merge_roots(f, u, v);
    }
    f->pending.size = 0;
}

void folding_identify(folding *f, vertex u, vertex v)
{
    if (f->status || u == v)
        return;
    note_pair(f, u, v);
    settle(f);
}

void folding_add_edge(folding *f, vertex from, letter x, vertex to)
{
    if (f->status)
        return;
    from = adjacency_root(f, from);
    to = adjacency_root(f, to);
    attach(f, from, x, to);
    attach(f, to, letter_inverse(x), from);
    if (f->pending.size)
        settle(f);
}

/* Adds a path of new vertices from the root v, which lacks the first letter. Returns its end. */
static vertex add_branch(folding *f, vertex v, const letter *word, size_t length)
{
    vertex next = folding_add_vertices(f, length);
    for (size_t i = 0; i < length && !f->status; i++, v = next++) {
        adjacency_put(f, v, word[i], next);
        adjacency_put(f, next, letter_inverse(word[i]), v);
    }
    f->arcs += 2 * length;
    return v;
}

/* Moves *v along its arc with the letter x, if it has one. */
static inline bool advance(folding *f, vertex *v, letter x)
{
    vertex target = adjacency_target(f, *v, x);
    if (target == NO_VERTEX)
        return false;
    *v = adjacency_root(f, target);
    return true;
}

vertex folding_read(folding *f, vertex v, const letter *word, size_t length)
{
    v = adjacency_root(f, v);
    for (size_t i = 0; i < length; i++)
        if (!advance(f, &v, word[i]))
            return NO_VERTEX;
    return v;
}

/* The word is read from both ends as far as the graph allows, and only the rest is added: the folds
 * that would zip those ends onto the graph never happen. */
void folding_add_path(folding *f, vertex from, const letter *word, size_t length, vertex to)
{
    if (f->status)
        return;
    vertex head = adjacency_root(f, from);
    vertex tail = adjacency_root(f, to);
    const letter *end = word + length;
    while (word < end && advance(f, &head, *word))
        word++;
    while (word < end && advance(f, &tail, letter_inverse(end[-1])))
        end--;
    if (word == end) {
        folding_identify(f, head, tail);
        return;
    }
    head = add_branch(f, head, word, (size_t)(end - word) - 1);
    folding_add_edge(f, head, end[-1], tail);
}

void folding_add_loop(folding *f, const letter *word, size_t length)
{
    folding_add_path(f, 0, word, length, 0);
}

vertex folding_add_graph(folding *f, const stallings_subgroup *h)
{
    vertex offset = folding_add_vertices(f, (size_t)h->vertices - 1) - 1;
    for (vertex v = 0; v < h->vertices && !f->status; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            vertex t = h->target[arc];
            if (h->label[arc] % 2 == 0)
                folding_add_edge(f, v ? offset + v : 0, h->label[arc], t ? offset + t : 0);
        }
    }
    return offset;
}

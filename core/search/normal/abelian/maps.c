#include "core/search/normal/abelian/maps.h"

bool maps_all_split(const action *a)
{
    const quotient *q = a->q;
    int p = (int)a->f.p;
    if (q->order % p)
        return true;
    for (int i = 0; i < q->minimal_count; i++)
        if (q->minimal[i].order % p && !action_is_trivial_at(a, q->minimal[i].least))
            return true;
    for (int v = 1; !a->is_trivial && v < q->order; v++)
        if (quotient_is_central(q, v) && !action_is_trivial_at(a, v))
            return true;
    return false;
}

/* The unknowns are the entries of a map. */
typedef struct {
    const map_space *space;
    lane_vectors values; /* of the corners, when one entry of a parameter is 1 */
    echelon equations;
} solver;

static void impose_squares(solver *s)
{
    const map_space *space = s->space;
    arena *memory = s->equations.arena;
    int count = space->parameter_entries;
    vectors units = vectors_new(memory, count, count);
    for (int i = 0; i < count; i++)
        vectors_at(units, i)[i] = 1;
    s->values = corners_evaluate(memory, space->squares, &space->action, units);
    lane_echelon found =
        corners_equations(memory, space->squares, &space->action, s->values, count);
    residue *equation = ARENA_RAW(memory, s->equations.width, residue);
    for (int i = 0; i < count; i++) {
        vector_zero(equation, s->equations.width);
        lane_vectors_add_to(equation, found.f, found.pivots, (size_t)i, 1, count);
        echelon_add(&s->equations, equation);
    }
}

static void add_edge(const solver *s, vectors sum, loop_edge e)
{
    const action *a = &s->space->action;
    const quotient *q = a->q;
    int d = a->dimension;
    unsigned times = field_reduce(a->f, (unsigned)(e.times < 0 ? -e.times : e.times));
    times = e.times < 0 ? field_negate(a->f, times) : times;
    const residue *matrix = action_matrix(a, e.v);
    for (int i = 0; i < d; i++) {
        residue *u = vectors_at(sum, i) + s->space->parameter_entries + e.generator * d;
        for (int j = 0; j < d; j++)
            u[j] = field_reduce(a->f, u[j] + (uint64_t)times * matrix[i * d + j]);
    }
    int rest = s->space->parameter_entries ? quotient_step(q, 0, 2 * e.generator) : 0;
    for (int v = e.v; rest; rest = q->tail[rest]) {
        int edge = squares_edge(q, v, q->head[rest]);
        for (int i = 0; i < d; i++)
            lane_vectors_add_to(vectors_at(sum, i), a->f, s->values,
                                (size_t)edge * (size_t)d + (size_t)i, times,
                                s->space->parameter_entries);
        v = quotient_step(q, v, 2 * q->essential[q->head[rest]]);
        arena_add_work(s->equations.arena, d);
    }
}

static void impose_relators(solver *s, const loop *relators, size_t count)
{
    const action *a = &s->space->action;
    int d = a->dimension;
    echelon *e = &s->equations;
    vectors sum = vectors_new(e->arena, d, e->columns);
    for (int i = 0; s->space->squares && i < a->q->essentials * d; i++) {
        vector_zero(sum.entries, sum.width);
        sum.entries[s->space->parameter_entries + a->q->essential[i / d] * d + i % d] = 1;
        echelon_add(e, sum.entries);
    }
    for (size_t k = 0; k < count && e->dimension < e->columns; k++) {
        vector_zero(sum.entries, d * sum.width);
        for (int i = 0; i < relators[k].count; i++)
            add_edge(s, sum, relators[k].edges[i]);
        arena_add_work(e->arena, relators[k].count * d * d / 2);
        for (int i = 0; i < d; i++)
            echelon_add(e, vectors_at(sum, i));
    }
}

/* The span of the u(x) = xw - w, if there are no parameters. */
static echelon zero_maps(arena *memory, const map_space *s, int entries)
{
    const action *a = &s->action;
    int d = a->dimension;
    echelon span = echelon_new(memory, a->f, entries);
    residue *map = ARENA_ARRAY(memory, span.width, residue);
    for (int w = 0; !s->squares && w < d; w++) {
        for (int i = 0; i < entries; i++) {
            const residue *matrix = action_matrix(a, quotient_step(a->q, 0, i / d * 2));
            map[i] = field_reduce(a->f, matrix[i % d * d + w] + (i % d == w ? a->f.p - 1 : 0));
        }
        echelon_add(&span, map);
    }
    return span;
}

/* Takes each solution in turn that is outside the span of the earlier ones and their multiples. */
static void choose_basis(arena *a, arena *temporary, map_space *s, vectors kernel, const module *m)
{
    int d = m->dimension;
    int entries = s->parameter_entries + s->action.q->letters / 2 * d;
    echelon span = zero_maps(temporary, s, entries);
    if (kernel.count == span.dimension)
        return;
    vectors scalars = module_endomorphisms(temporary, m);
    s->degree = scalars.count;
    s->maps = vectors_new(a, kernel.count - span.dimension, entries);
    residue *spare = ARENA_ARRAY(temporary, span.width, residue);
    for (int k = 0, chosen = 0; chosen < s->maps.count; k++) {
        const residue *map = vectors_at(kernel, k);
        vector_copy(spare, map, span.width);
        if (echelon_reduce(&span, spare) == entries)
            continue;
        for (int t = 0; t < s->degree; t++) {
            residue *multiple = vectors_at(s->maps, chosen++);
            for (int i = 0; i < entries; i += d)
                matrix_product(m->f, multiple + i, vectors_at(scalars, t), map + i, d, d, 1);
            vector_copy(spare, multiple, span.width);
            echelon_add(&span, spare);
        }
    }
}

void maps_solve(arena *a, arena *temporary, map_space *s, const module *m, const loop *relators,
                size_t relator_count)
{
    s->parameter_entries = s->squares ? s->squares->parameter_count * m->dimension : 0;
    int entries = s->parameter_entries + s->action.q->letters / 2 * m->dimension;
    solver solved = {s, .equations = echelon_new(temporary, m->f, entries)};
    if (s->squares)
        impose_squares(&solved);
    impose_relators(&solved, relators, relator_count);
    if (solved.equations.dimension < solved.equations.columns)
        choose_basis(a, temporary, s, echelon_kernel(temporary, &solved.equations), m);
    arena_release(temporary, NULL);
}

/* `corners` is NULL if there are no parameters. */
static void add_first_edges(lanes *labels, const action *a, lane_field f, const lanes *corners)
{
    const quotient *q = a->q;
    int d = a->dimension;
    for (int g = 0; corners && g < q->letters / 2; g++, labels += d) {
        for (int v = 0, rest = quotient_step(q, 0, 2 * g); rest; rest = q->tail[rest]) {
            const lanes *edge = corners + squares_edge(q, v, q->head[rest]) * d;
            for (int i = 0; i < d; i++)
                labels[i] = lanes_add(f, labels[i], edge[i]);
            v = quotient_step(q, v, 2 * q->essential[q->head[rest]]);
        }
    }
}

/* The squares hold for every generator's edges, and lead from those at the identity to the rest. */
__attribute__((always_inline)) static inline void
label_later_edges(lanes *labels, const action *a, lane_field f, const lanes *corners, int d)
{
    const quotient *q = a->q;
    size_t line = (size_t)(q->letters / 2) * (size_t)d;
    for (int k = 1; k < q->order; k++) {
        int v = q->by_length[k];
        int y = q->head[v];
        int from = q->tail[v];
        const residue *matrix = module_matrix(a->module, y);
        for (int g = 0; g < q->letters / 2; g++) {
            lanes *label = labels + (size_t)v * line + g * d;
            int next = quotient_step(q, from, 2 * g);
            for (int i = 0; corners && i < d; i++)
                label[i] = lanes_subtract(f, corners[squares_offset(q, next, y) * d + i],
                                          corners[squares_offset(q, from, y) * d + i]);
            corners_add_moved(f, label, matrix, labels + (size_t)from * line + g * d, d);
        }
    }
}

edge_labels maps_label_edges(arena *memory, const map_space *s, vectors maps)
{
    const action *a = &s->action;
    const quotient *q = a->q;
    int d = a->dimension;
    int line = q->letters / 2 * d;
    lane_vectors corners = {0};
    if (s->squares)
        corners = corners_evaluate(memory, s->squares, a, maps);
    if (s->squares && q->essentials == q->letters / 2)
        return (edge_labels){corners, (size_t)(squares_edge(q, 0, 1) * d), corners};
    lane_vectors labels = lane_vectors_new(memory, lane_field_of(a->f.p),
                                           (size_t)q->order * (size_t)line, maps.count);
    for (int k = 0; k < maps.count; k++)
        for (int i = 0; i < line; i++)
            lane_vectors_put(labels, (size_t)i, k, vectors_at(maps, k)[s->parameter_entries + i]);
    for (int plane = 0; plane < labels.planes; plane++) {
        const lanes *own = s->squares ? lane_vectors_plane(corners, plane) : NULL;
        add_first_edges(lane_vectors_plane(labels, plane), a, labels.f, own);
        if (d == 1)
            label_later_edges(lane_vectors_plane(labels, plane), a, labels.f, own, 1);
        else
            label_later_edges(lane_vectors_plane(labels, plane), a, labels.f, own, d);
    }
    arena_add_work(memory, (int64_t)q->order * labels.planes * line * d / 2);
    return (edge_labels){labels, (size_t)d, corners};
}

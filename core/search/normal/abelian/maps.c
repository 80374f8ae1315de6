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
    for (int v = 1; v < q->order; v++)
        if (quotient_is_central(q, v) && !action_is_trivial_at(a, v))
            return true;
    return false;
}

/* The unknowns are the coefficients of the `free` group's maps, and then the u(x). */
typedef struct {
    const map_space *space;
    vectors free, values; /* as squares_solve gives them */
    echelon equations;
} solver;

static void add_edge(const solver *s, vectors sum, loop_edge e)
{
    const action *a = &s->space->action;
    const quotient *q = a->q;
    int d = a->dimension;
    unsigned times = field_reduce(a->f, (unsigned)(e.times < 0 ? -e.times : e.times));
    times = e.times < 0 ? field_negate(a->f, times) : times;
    const residue *matrix = action_matrix(a, e.v);
    for (int i = 0; i < d; i++) {
        residue *u = vectors_at(sum, i) + s->free.count + e.generator * d;
        for (int j = 0; j < d; j++)
            u[j] = field_reduce(a->f, u[j] + times * matrix[i * d + j]);
    }
    int rest = s->free.count ? quotient_step(q, 0, 2 * e.generator) : 0;
    for (int v = e.v; rest; rest = q->tail[rest]) {
        int edge = squares_edge(q, v, q->head[rest]);
        for (int i = 0; i < d; i++)
            vector_add_multiple(a->f, vectors_at(sum, i), vectors_at(s->values, edge * d + i),
                                times, s->values.width);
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
        sum.entries[s->free.count + a->q->essential[i / d] * d + i % d] = 1;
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
static void choose_basis(arena *a, map_space *s, const solver *solved, vectors kernel,
                         const module *m)
{
    arena *temporary = solved->equations.arena;
    int d = m->dimension;
    int entries = s->parameter_entries + s->action.q->letters / 2 * d;
    echelon span = zero_maps(temporary, s, entries);
    if (kernel.count == span.dimension)
        return;
    vectors scalars = module_endomorphisms(temporary, m);
    s->degree = scalars.count;
    s->multiples = vectors_new(a, kernel.count - span.dimension, entries);
    s->basis = vectors_new(a, s->multiples.count / s->degree, entries);
    residue *spare = ARENA_ARRAY(temporary, span.width, residue);
    for (int k = 0, chosen = 0; chosen < s->basis.count; k++) {
        residue *map = vectors_at(s->basis, chosen);
        vector_zero(map, span.width);
        vectors_combine(m->f, map, vectors_at(kernel, k), solved->free);
        vector_copy(map + s->parameter_entries, vectors_at(kernel, k) + solved->free.count,
                    entries - s->parameter_entries);
        vector_copy(spare, map, span.width);
        if (echelon_reduce(&span, spare) == entries)
            continue;
        for (int t = 0; t < s->degree; t++) {
            residue *multiple = vectors_at(s->multiples, chosen * s->degree + t);
            for (int i = 0; i < entries; i += d)
                matrix_product(m->f, multiple + i, vectors_at(scalars, t), map + i, d, d, 1);
            vector_copy(spare, multiple, span.width);
            echelon_add(&span, spare);
        }
        chosen++;
    }
}

void maps_solve(arena *a, arena *temporary, map_space *s, const module *m, const loop *relators,
                size_t relator_count)
{
    solver solved = {s};
    if (s->squares) {
        s->parameter_entries = s->squares->parameter_count * m->dimension;
        solved.free = squares_solve(temporary, &solved.values, s->squares, &s->action);
    }
    solved.equations =
        echelon_new(temporary, m->f, solved.free.count + s->action.q->letters / 2 * m->dimension);
    impose_relators(&solved, relators, relator_count);
    if (solved.equations.dimension < solved.equations.columns)
        choose_basis(a, s, &solved, echelon_kernel(temporary, &solved.equations), m);
    arena_release(temporary, NULL);
}

/* `values` has the map in its first lane, or is empty if there are no parameters. */
static unsigned entry_of(vectors values, int corner, int d, int i)
{
    return values.count ? *vectors_at(values, corner * d + i) : 0;
}

static void label_first_edge(residue *label, const map_space *s, const residue *map, vectors values,
                             int generator)
{
    const quotient *q = s->action.q;
    int d = s->action.dimension;
    for (int i = 0; i < d; i++) {
        unsigned sum = map[s->parameter_entries + generator * d + i];
        for (int v = 0, rest = quotient_step(q, 0, 2 * generator); rest; rest = q->tail[rest]) {
            sum += entry_of(values, squares_edge(q, v, q->head[rest]), d, i);
            v = quotient_step(q, v, 2 * q->essential[q->head[rest]]);
        }
        label[i] = field_reduce(s->action.f, sum);
    }
}

/* The squares hold for every generator's edges, and lead from those at the identity to the rest. */
__attribute__((always_inline)) static inline void
label_later_edges(residue *labels, const action *a, vectors values, int d)
{
    const quotient *q = a->q;
    int rank = q->letters / 2;
    for (int k = 1; k < q->order; k++) {
        int v = q->by_length[k];
        int y = q->head[v];
        int from = q->tail[v];
        const residue *matrix = action_matrix(a, q->left[y][0]);
        for (int g = 0; g < rank; g++) {
            int next = quotient_step(q, from, 2 * g);
            for (int i = 0; i < d; i++) {
                unsigned sum = a->f.p + entry_of(values, squares_offset(q, next, y), d, i) -
                               entry_of(values, squares_offset(q, from, y), d, i);
                for (int j = 0; j < d; j++)
                    sum += (unsigned)matrix[i * d + j] * labels[(from * rank + g) * d + j];
                labels[(v * rank + g) * d + i] = field_reduce(a->f, sum);
            }
        }
    }
}

void maps_label_edges(residue *labels, const map_space *s, residue *map, arena *scratch)
{
    const action *a = &s->action;
    int d = a->dimension;
    arena_block *mark = scratch->top;
    vectors values = {0};
    if (s->squares)
        values = squares_evaluate(scratch, s->squares, a, (vectors){1, s->basis.width, map});
    for (int g = 0; g < a->q->letters / 2; g++)
        label_first_edge(labels + g * d, s, map, values, g);
    if (d == 1)
        label_later_edges(labels, a, values, 1);
    else
        label_later_edges(labels, a, values, d);
    arena_add_work(scratch, a->q->order * a->q->letters * d * d / 4);
    arena_release(scratch, mark);
}

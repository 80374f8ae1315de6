#include "core/search/normal/abelian/squares.h"

/* corner[0] + corner[1] = y corner[2] + corner[3]. */
typedef struct {
    int corner[4];
} square;

/* to = plus + y moved - minus; or, `backwards`, y^-1 (plus + moved - minus). */
struct deduction {
    int to, plus, moved, minus;
    uint8_t y;
    bool backwards, is_subtracted; /* the latter swaps the signs of `moved` and `minus` */
};

static square square_at(const quotient *q, int y, int v, int j)
{
    int next = quotient_step(q, v, 2 * q->essential[j]);
    return (square){{squares_edge(q, q->left[y][v], j), squares_offset(q, v, y),
                     squares_edge(q, v, j), squares_offset(q, next, y)}};
}

typedef struct {
    const quotient *q;
    squares plan;
    uint16_t *undo[MAX_CHAIN]; /* the inverses of `left` */
    bool *known;               /* for each corner */
    uint8_t *corners;          /* known, of each square */
    uint32_t *ready;           /* squares that came to have three, as v, j and y in bit fields */
    int first_ready, end_ready;
} planner;

static inline void count_corner(planner *p, int y, int v, int j)
{
    int s = p->q->essentials;
    p->ready[p->end_ready] = (uint32_t)(v << 8 | j << 4 | y);
    p->end_ready += ++p->corners[(v * s + j) * s + y] == 3;
}

static void learn_edge(planner *p, int v, int j)
{
    p->known[squares_edge(p->q, v, j)] = true;
    for (int y = 0; y < p->q->essentials; y++) {
        count_corner(p, y, v, j);
        count_corner(p, y, p->undo[y][v], j);
    }
}

static void learn_offset(planner *p, int v, int y)
{
    p->known[squares_offset(p->q, v, y)] = true;
    for (int j = 0; j < p->q->essentials; j++) {
        count_corner(p, y, v, j);
        count_corner(p, y, quotient_step(p->q, v, 2 * p->q->essential[j] + 1), j);
    }
}

static void deduce(planner *p)
{
    const quotient *q = p->q;
    while (p->first_ready < p->end_ready) {
        int packed = (int)p->ready[p->first_ready++];
        int v = packed >> 8;
        int j = packed >> 4 & 15;
        uint8_t y = (uint8_t)(packed & 15);
        if (p->corners[(v * q->essentials + j) * q->essentials + y] == 4)
            continue;
        square s = square_at(q, y, v, j);
        const int *c = s.corner;
        deduction *d = &p->plan.deductions[p->plan.deduction_count++];
        if (!p->known[c[0]]) {
            *d = (deduction){c[0], c[3], c[2], c[1], y};
            learn_edge(p, q->left[y][v], j);
        } else if (!p->known[c[1]]) {
            *d = (deduction){c[1], c[3], c[2], c[0], y};
            learn_offset(p, v, y);
        } else if (!p->known[c[2]]) {
            *d = (deduction){c[2], c[0], c[1], c[3], y, .backwards = true};
            learn_edge(p, v, j);
        } else {
            *d = (deduction){c[3], c[0], c[2], c[1], y, .is_subtracted = true};
            learn_offset(p, quotient_step(q, v, 2 * q->essential[j]), y);
        }
    }
}

/* Learns the breadth-first tree of the essential generators, and lists the vertices in its order.
 */
static uint16_t *learn_tree(planner *p, arena *scratch)
{
    const quotient *q = p->q;
    uint16_t *order = ARENA_ARRAY(scratch, q->order, uint16_t);
    bool *seen = ARENA_ARRAY(scratch, q->order, bool);
    seen[0] = true;
    for (int next = 0, count = 1; count < q->order; next++) {
        for (int x = 0; x < 2 * q->essentials; x++) {
            int u = quotient_step(q, order[next], 2 * q->essential[x / 2] + x % 2);
            if (seen[u])
                continue;
            seen[u] = true;
            order[count++] = (uint16_t)u;
            learn_edge(p, x % 2 ? u : order[next], x / 2);
        }
    }
    return order;
}

squares squares_plan(arena *a, const quotient *q)
{
    int s = q->essentials;
    int edges = q->order * s;
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    planner p = {.q = q,
                 .plan = {.parameters = ARENA_ARRAY(a, edges, int),
                          .deductions = ARENA_ARRAY(a, 2 * edges - q->order, deduction)},
                 .known = ARENA_ARRAY(scratch, 2 * edges, bool),
                 .corners = ARENA_ARRAY(scratch, edges * s, uint8_t),
                 .ready = ARENA_ARRAY(scratch, edges * s + 1, uint32_t)};
    for (int y = 0; y < s; y++) {
        p.undo[y] = ARENA_ARRAY(scratch, q->order, uint16_t);
        for (int v = 0; v < q->order; v++)
            p.undo[y][q->left[y][v]] = (uint16_t)v;
        learn_offset(&p, 0, y);
    }
    const uint16_t *order = learn_tree(&p, scratch);
    deduce(&p);
    for (int next = 0; next < q->order; next++) {
        for (int x = 0; x < 2 * s; x++) {
            int v =
                x % 2 ? quotient_step(q, order[next], 2 * q->essential[x / 2] + 1) : order[next];
            if (p.known[squares_edge(q, v, x / 2)])
                continue;
            p.plan.parameters[p.plan.parameter_count++] = squares_edge(q, v, x / 2);
            learn_edge(&p, v, x / 2);
            deduce(&p);
        }
    }
    arena_add_work(a, edges * (s + 2));
    arena_release(scratch, mark);
    return p.plan;
}

/* The values of the corners, and the matrices that the deductions need. */
typedef struct {
    field f;
    int dimension, size; /* residues in one corner */
    vectors values;
    bool is_trivial[MAX_CHAIN];
    const residue *forwards[MAX_CHAIN], *backwards[MAX_CHAIN];
    residue *spare;
} evaluator;

static evaluator evaluator_of(arena *scratch, const action *a, vectors values)
{
    const quotient *q = a->q;
    evaluator e = {a->f, a->dimension, a->dimension * values.width, values};
    e.spare = ARENA_ARRAY(scratch, e.size, residue);
    for (int y = 0; y < q->essentials; y++) {
        e.forwards[y] = action_matrix(a, q->left[y][0]);
        e.backwards[y] = action_matrix(a, quotient_step(q, 0, 2 * q->essential[y] + 1));
        e.is_trivial[y] = action_is_trivial_at(a, q->left[y][0]);
    }
    return e;
}

static inline residue *corner_at(const evaluator *e, int corner)
{
    return e->values.entries + (size_t)corner * (size_t)e->size;
}

/* out = a + b - c. */
static inline void add_and_subtract(const evaluator *e, residue *out, const residue *a,
                                    const residue *b, const residue *c)
{
    int16_t p = (int16_t)e->f.p;
    for (int i = 0; i < e->size; i += FIELD_LANES) {
        lanes sum = lanes_raise(*(const lanes *)(a + i) - p + *(const lanes *)(b + i), p);
        *(lanes *)(out + i) = lanes_raise(sum - *(const lanes *)(c + i), p);
    }
}

static void transform(const evaluator *e, residue *out, const residue *matrix, const residue *in)
{
    int width = e->values.width;
    vector_zero(out, e->size);
    for (int i = 0; i < e->dimension; i++)
        for (int j = 0; j < e->dimension; j++)
            vector_add_multiple(e->f, out + i * width, in + j * width, *matrix++, width);
}

static inline void carry_out(const evaluator *e, residue *out, const deduction *d)
{
    const residue *moved = corner_at(e, d->moved);
    const residue *minus = corner_at(e, d->minus);
    if (!e->is_trivial[d->y]) {
        if (d->backwards) {
            add_and_subtract(e, e->spare, corner_at(e, d->plus), moved, minus);
            transform(e, out, e->backwards[d->y], e->spare);
            return;
        }
        transform(e, e->spare, e->forwards[d->y], moved);
        moved = e->spare;
    }
    add_and_subtract(e, out, corner_at(e, d->plus), d->is_subtracted ? minus : moved,
                     d->is_subtracted ? moved : minus);
}

vectors squares_evaluate(arena *memory, const squares *s, const action *a, vectors maps)
{
    int d = a->dimension;
    vectors values = vectors_new(memory, 2 * a->q->order * a->q->essentials * d, maps.count);
    arena *scratch = arena_scratch(memory);
    arena_block *mark = scratch->top;
    evaluator e = evaluator_of(scratch, a, values);
    for (int k = 0; k < maps.count; k++)
        for (int i = 0; i < s->parameter_count * d; i++)
            vectors_at(values, s->parameters[i / d] * d + i % d)[k] = vectors_at(maps, k)[i];
    for (int i = 0; i < s->deduction_count; i++)
        carry_out(&e, corner_at(&e, s->deductions[i].to), &s->deductions[i]);
    arena_add_work(memory, (int64_t)s->deduction_count * (8 + e.size * d) / 32);
    arena_release(scratch, mark);
    return values;
}

/* Adds the equations of the squares at v. Returns how many were not 0 but were known. */
static int add_equations(echelon *equations, const evaluator *e, residue *out, const quotient *q,
                         int v)
{
    int repeats = 0;
    for (int y = 0; y < q->essentials; y++) {
        for (int j = 0; j < q->essentials; j++) {
            square s = square_at(q, y, v, j);
            carry_out(e, out, &(deduction){0, s.corner[3], s.corner[2], s.corner[1], (uint8_t)y});
            const residue *wanted = corner_at(e, s.corner[0]);
            if (!lanes_differ(out, wanted, e->size))
                continue;
            vector_add_multiple(e->f, out, wanted, e->f.p - 1, e->size);
            for (int i = 0; i < e->dimension; i++)
                repeats += !echelon_add(equations, out + i * e->values.width);
        }
    }
    return repeats;
}

/* Most equations repeat others, and a square that holds is far quicker to check than one that does
 * not. So this stops when it meets mostly repeats, and the caller comes back with fewer maps. */
static echelon find_equations(arena *scratch, const action *a, vectors values, int maps)
{
    const quotient *q = a->q;
    echelon equations = echelon_new(scratch, a->f, maps);
    evaluator e = evaluator_of(scratch, a, values);
    residue *out = ARENA_ARRAY(scratch, e.size, residue);
    int stride = 20011 % q->order; /* a prime above any order, so the vertices come scattered */
    int seen = 0;
    for (int v = q->order - 1, patience = 0; seen < q->order && equations.dimension < maps;
         seen++) {
        int before = equations.dimension;
        int repeats = add_equations(&equations, &e, out, q, v);
        patience = equations.dimension > before ? 0 : patience + repeats;
        if (patience > 16 + q->order / 8)
            break;
        v += v + stride < q->order ? stride : stride - q->order;
    }
    arena_add_work(scratch, (int64_t)seen * q->essentials * q->essentials * (16 + e.size) / 32);
    return equations;
}

vectors squares_solve(arena *memory, vectors *values, const squares *s, const action *a)
{
    int unknowns = s->parameter_count * a->dimension;
    vectors maps = vectors_new(memory, unknowns, unknowns);
    for (int i = 0; i < unknowns; i++)
        vectors_at(maps, i)[i] = 1;
    arena *scratch = arena_scratch(memory);
    for (arena_block *mark = scratch->top;; arena_release(scratch, mark)) {
        arena_block *before = memory->top;
        *values = squares_evaluate(memory, s, a, maps);
        echelon equations = find_equations(scratch, a, *values, maps.count);
        if (equations.dimension == 0) {
            arena_release(scratch, mark);
            return maps;
        }
        arena_release(memory, before);
        vectors kernel = echelon_kernel(scratch, &equations);
        vectors fewer = vectors_new(memory, kernel.count, unknowns);
        for (int i = 0; i < kernel.count; i++)
            vectors_combine(a->f, vectors_at(fewer, i), vectors_at(kernel, i), maps);
        maps = fewer;
    }
}

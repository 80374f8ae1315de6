#include "core/search/normal/abelian/squares.h"

typedef struct {
    const quotient *q;
    squares plan;
    int32_t *undo[MAX_STEPS]; /* the inverses of `left` */
    bool *known;              /* for each corner */
    uint8_t *corners;         /* known, of each square */
    square *ready;            /* squares that came to have three */
    int first_ready, end_ready;
} planner;

static inline void count_corner(planner *p, int y, int v, int j)
{
    int s = p->q->essentials;
    p->ready[p->end_ready] = (square)((v << SQUARE_BITS | j) << SQUARE_BITS | y);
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

/* Every square comes to have three corners, and so passes here once. */
static void deduce(planner *p)
{
    const quotient *q = p->q;
    while (p->first_ready < p->end_ready) {
        square s = p->ready[p->first_ready++];
        int v = (int)(s >> 2 * SQUARE_BITS);
        int j = s >> SQUARE_BITS & SQUARE_MASK;
        uint8_t y = s & SQUARE_MASK;
        if (p->corners[(v * q->essentials + j) * q->essentials + y] == 4) {
            p->ready[p->plan.equation_count++] = s;
            continue;
        }
        deduction r = squares_rule(q, s);
        deduction *d = &p->plan.deductions[p->plan.deduction_count++];
        if (!p->known[r.to]) {
            *d = r;
            learn_edge(p, q->left[y][v], j);
        } else if (!p->known[r.minus]) {
            *d = (deduction){r.minus, r.plus, r.moved, r.to, y};
            learn_offset(p, v, y);
        } else if (!p->known[r.moved]) {
            *d = (deduction){r.moved, r.to, r.minus, r.plus, y, .backwards = true};
            learn_edge(p, v, j);
        } else {
            *d = (deduction){r.plus, r.to, r.moved, r.minus, y, .is_subtracted = true};
            learn_offset(p, quotient_step(q, v, 2 * q->essential[j]), y);
        }
    }
}

/* Learns the breadth-first tree of the essential generators, and lists the vertices in its order.
 */
static int32_t *learn_tree(planner *p, arena *scratch)
{
    const quotient *q = p->q;
    int32_t *order = ARENA_ARRAY(scratch, q->order, int32_t);
    bool *seen = ARENA_ARRAY(scratch, q->order, bool);
    seen[0] = true;
    for (int next = 0, count = 1; count < q->order; next++) {
        for (int x = 0; x < 2 * q->essentials; x++) {
            int u = quotient_step(q, order[next], 2 * q->essential[x / 2] + x % 2);
            if (seen[u])
                continue;
            seen[u] = true;
            order[count++] = u;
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
                 .plan = {.parameters = ARENA_RAW(a, edges, int),
                          .deductions = ARENA_RAW(a, 2 * edges - q->order, deduction)},
                 .known = ARENA_ARRAY(scratch, 2 * edges, bool),
                 .corners = ARENA_ARRAY(scratch, edges * s, uint8_t),
                 .ready = ARENA_RAW(a, edges * s + 1, square)};
    p.plan.equations = p.ready; /* they fill the room of those that have passed */
    for (int y = 0; y < s; y++) {
        p.undo[y] = ARENA_RAW(scratch, q->order, int32_t);
        for (int v = 0; v < q->order; v++)
            p.undo[y][q->left[y][v]] = v;
        learn_offset(&p, 0, y);
    }
    const int32_t *order = learn_tree(&p, scratch);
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

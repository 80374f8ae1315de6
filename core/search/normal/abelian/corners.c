#include "core/search/normal/abelian/corners.h"

/* The matrices of the essential generators and their inverses, or NULL for the identity. */
typedef struct {
    const residue *forwards[MAX_STEPS], *backwards[MAX_STEPS];
} generator_matrices;

static generator_matrices matrices_of(const action *a)
{
    const quotient *q = a->q;
    generator_matrices m = {0};
    for (int y = 0; y < q->essentials; y++) {
        if (action_is_trivial_at(a, q->left[y][0]))
            continue;
        m.forwards[y] = action_matrix(a, q->left[y][0]);
        m.backwards[y] = action_matrix(a, quotient_step(q, 0, 2 * q->essential[y] + 1));
    }
    return m;
}

/* The loops below are compiled once for each of the commonest modules, and once for any. */
#define FOR_ANY_MODULE(function, f, d, ...)                                                        \
    ((f).p == 2 ? ((d) == 1   ? function(lane_field_of_2(), 1, __VA_ARGS__)                        \
                   : (d) == 2 ? function(lane_field_of_2(), 2, __VA_ARGS__)                        \
                              : function(lane_field_of_2(), d, __VA_ARGS__))                       \
     : (d) == 1 ? function(f, 1, __VA_ARGS__)                                                      \
                : function(f, d, __VA_ARGS__))

/* Writes what the deduction gives. */
__attribute__((always_inline)) static inline void carry_out(lane_field f, int d, lanes *out,
                                                            const lanes *values,
                                                            const generator_matrices *m,
                                                            deduction rule)
{
    const lanes *plus = values + (size_t)rule.plus * (size_t)d;
    const lanes *moved = values + (size_t)rule.moved * (size_t)d;
    const lanes *minus = values + (size_t)rule.minus * (size_t)d;
    lanes sum[MAX_SMALL_DIMENSION];
    if ((f.p == 2 && d == 1) || !m->forwards[rule.y]) {
        for (int i = 0; i < d; i++)
            out[i] =
                lanes_subtract(f, lanes_add(f, plus[i], rule.is_subtracted ? minus[i] : moved[i]),
                               rule.is_subtracted ? moved[i] : minus[i]);
    } else if (rule.backwards) {
        for (int i = 0; i < d; i++) {
            sum[i] = lanes_subtract(f, lanes_add(f, plus[i], moved[i]), minus[i]);
            out[i] = 0;
        }
        corners_add_moved(f, out, m->backwards[rule.y], sum, d);
    } else {
        for (int i = 0; i < d; i++)
            sum[i] = lanes_subtract(f, 0, minus[i]);
        corners_add_moved(f, sum, m->forwards[rule.y], moved, d);
        for (int i = 0; i < d; i++)
            out[i] = rule.is_subtracted ? lanes_subtract(f, plus[i], sum[i])
                                        : lanes_add(f, plus[i], sum[i]);
    }
}

__attribute__((always_inline)) static inline void
deduce_all(lane_field f, int d, lanes *values, const generator_matrices *m, const squares *s)
{
    for (const deduction *rule = s->deductions; rule < s->deductions + s->deduction_count; rule++)
        carry_out(f, d, values + (size_t)rule->to * (size_t)d, values, m, *rule);
}

lane_vectors corners_evaluate(arena *memory, const squares *s, const action *a, vectors maps)
{
    int d = a->dimension;
    size_t corners = 2 * (size_t)a->q->order * (size_t)a->q->essentials;
    lane_field f = lane_field_of(a->f.p);
    lane_vectors values = lane_vectors_new(memory, f, corners * (size_t)d, maps.count);
    for (int k = 0; k < maps.count; k++)
        for (int i = 0; i < s->parameter_count * d; i++)
            if (vectors_at(maps, k)[i])
                lane_vectors_put(values, (size_t)s->parameters[i / d] * (size_t)d + (size_t)(i % d),
                                 k, vectors_at(maps, k)[i]);
    generator_matrices m = matrices_of(a);
    for (int plane = 0; plane < values.planes; plane++)
        FOR_ANY_MODULE(deduce_all, f, d, lane_vectors_plane(values, plane), &m, s);
    arena_add_work(memory,
                   (int64_t)s->deduction_count * values.planes * d * (f.p == 2 ? 1 : d + 1) / 4);
    return values;
}

typedef struct {
    const quotient *q;
    generator_matrices matrices;
    lane_vectors values, errors; /* the latter of one square */
    lane_echelon equations;
    int maps;
} checker;

__attribute__((always_inline)) static inline void check_square(lane_field f, int d, checker *c,
                                                               deduction rule)
{
    lanes any = 0;
    for (int plane = 0; plane < c->values.planes; plane++) {
        const lanes *values = lane_vectors_plane(c->values, plane);
        lanes *error = lane_vectors_plane(c->errors, plane);
        carry_out(f, d, error, values, &c->matrices, rule);
        for (int i = 0; i < d; i++)
            any |= error[i] = lanes_subtract(f, error[i], values[rule.to * d + i]);
    }
    for (int i = 0; any && i < d; i++)
        lane_echelon_add(&c->equations, c->errors, (size_t)i);
}

__attribute__((always_inline)) static inline void check_all(lane_field f, int d, checker *c,
                                                            const squares *s)
{
    for (int i = 0; i < s->equation_count && c->equations.dimension < c->maps; i++)
        check_square(f, d, c, squares_rule(c->q, s->equations[i]));
}

lane_echelon corners_equations(arena *memory, const squares *s, const action *a,
                               lane_vectors values, int maps)
{
    int d = a->dimension;
    checker c = {a->q,
                 matrices_of(a),
                 values,
                 lane_vectors_new(memory, values.f, (size_t)d, maps),
                 lane_echelon_new(memory, a->f, maps),
                 maps};
    FOR_ANY_MODULE(check_all, values.f, d, &c, s);
    arena_add_work(memory, (int64_t)s->equation_count * values.planes * d);
    return c.equations;
}

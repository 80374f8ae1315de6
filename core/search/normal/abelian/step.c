#include "core/search/normal/abelian/step.h"

#include "core/base/rng.h"

static uint64_t trace_of(const action *a, int v)
{
    uint64_t sum = 0;
    for (int i = 0; i < a->dimension; i++)
        sum += action_matrix(a, v)[i * (a->dimension + 1)];
    return field_reduce(a->f, sum);
}

/* From the traces of each generator and of its product with the next, so it depends on V alone. It
 * is part of the choice of parents, and so of the positions. */
static uint32_t type_of(const action *a)
{
    const quotient *q = a->q;
    uint64_t hash = 0;
    for (int x = 0; x < q->letters; x += 2) {
        int v = quotient_step(q, 0, x);
        int product = quotient_step(q, v, (x + 2) % q->letters);
        hash = rng_mix(hash, trace_of(a, v) << 32 | trace_of(a, product));
    }
    return (uint32_t)hash;
}

/* Lists the rivals, and returns how many they are; or -1 if one comes before V in every extension.
 * One that acts trivially and has order prime to p always lifts (Schur and Zassenhaus). */
static int list_rivals(minimal_normal *rivals, abelian_step *s)
{
    const action *a = &s->space.action;
    int count = 0;
    for (int i = 0; i < a->q->minimal_count; i++) {
        minimal_normal m = a->q->minimal[i];
        s->centralizes[i] = action_is_trivial_at(a, m.least);
        bool must_lift = s->centralizes[i] && m.order % s->kernel.prime && !s->base->is_plain;
        if (must_lift && m.order > s->kernel.order)
            return -1;
        if (must_lift && m.prime > s->greatest_prime)
            s->greatest_prime = m.prime;
        if (s->centralizes[i] && minimal_normal_rank(&m, &s->kernel) <= 0)
            rivals[count++] = m;
    }
    return count;
}

abelian_step abelian_open(arena *a, abelian_base *base, const module *m)
{
    const quotient *q = base->q;
    int p = (int)m->f.p;
    abelian_step s = {a, base, {action_on(a, q, m)}, {module_order(m), p}, .greatest_prime = p};
    s.kernel.type = type_of(&s.space.action);
    s.centralizes = ARENA_RAW(a, q->minimal_count, bool);
    minimal_normal *rivals = ARENA_RAW(a, q->minimal_count, minimal_normal);
    int count = list_rivals(rivals, &s);
    if (count < 0)
        return s;
    if (!base->loops)
        base->loops = loops_trace(base->arena, q, base->relators);
    if (!maps_all_split(&s.space.action)) {
        if (!base->squares.deductions)
            base->squares = squares_plan(base->arena, q);
        s.space.squares = &base->squares;
    }
    maps_solve(a, base->temporary, &s.space, m, base->loops, base->relators->count);
    if (!s.space.maps.count)
        return s;
    s.coefficients = ARENA_ARRAY(a, s.space.maps.count, residue);
    s.has_rivals = count || base->is_plain;
    if (count && !base->is_plain && parent_test_fits(&s.space, count)) {
        s.test = parent_test_prepare(a, &s.space, s.kernel, rivals, count);
        s.has_rivals = s.test.rival_count > 0;
    }
    return s;
}

int abelian_set_lead(abelian_step *s, int lead)
{
    vector_zero(s->coefficients, s->space.maps.count);
    s->coefficients[lead * s->space.degree] = 1;
    return (lead + 1) * s->space.degree;
}

parent_verdict abelian_verdict(const abelian_step *s)
{
    if (!s->has_rivals)
        return PARENT_YES;
    return s->test.maps ? parent_test_apply(&s->test, s->coefficients, s->arena->workspace)
                        : PARENT_UNKNOWN;
}

typedef struct {
    int32_t *shifts; /* for each entry of the table */
    int letters, p;
} translation;

static inline int translate(const void *context, int v, int fibre, int x)
{
    const translation *t = context;
    return fibre_sum(fibre, t->shifts[v * t->letters + x], t->p);
}

static translation translation_of(arena *scratch, const abelian_step *s)
{
    const action *a = &s->space.action;
    const quotient *q = a->q;
    int d = a->dimension;
    residue *map = ARENA_ARRAY(scratch, s->space.maps.width, residue);
    vectors_combine(a->f, map, s->coefficients, s->space.maps);
    edge_labels labels =
        maps_label_edges(scratch, &s->space, (vectors){1, s->space.maps.width, map});
    translation t = {ARENA_RAW(scratch, q->order * q->letters, int32_t), q->letters,
                     s->kernel.prime};
    for (int v = 0; v < q->order; v++) {
        for (int x = 0; x < q->letters; x += 2) {
            const lanes *label = labels.values.words + edge_labels_at(&labels, q, v, x / 2);
            int there = 0;
            int back = 0;
            for (int i = 0; i < d; i++) {
                there = there * t.p + (int)label[i];
                back = back * t.p + (int)field_negate(a->f, (residue)label[i]);
            }
            t.shifts[v * q->letters + x] = there;
            t.shifts[quotient_step(q, v, x) * q->letters + x + 1] = back;
        }
    }
    return t;
}

extension abelian_extend(arena *a, const abelian_step *s)
{
    extension e = extension_new(a, s->base->q, s->kernel, s->kernel.order);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    translation t = translation_of(scratch, s);
    extension_fill(&e, translate, &t);
    arena_release(scratch, mark);
    return e;
}

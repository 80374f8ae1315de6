#include "core/search/normal/modules/induction.h"

#include "core/finite/modules/meataxe.h"

/* In a factor that is not abelian, so many elements are tried for the one that adds the least; and
 * more, while the best would make the induced modules large. */
enum { MAX_TRIALS = 50, TRIALS_PER_COSET = 16 };

/* A tower of subgroups, each with one more generator. A subgroup lists its elements coset by coset:
 * t h is at place (number of t) * (order of the subgroup before) + (place of h). */
typedef struct {
    const quotient *q;
    int length;
    int order[MAX_STEPS + 1];
    int32_t *times; /* left multiplication by each generator in turn */
    int32_t *elements, *place;

    /* The t at a place is generator head[place] times the one at tail[place]. */
    uint8_t *head;
    int32_t *tail;
} tower;

static int32_t *times_of(const tower *c, int generator)
{
    return c->times + generator * c->q->order;
}

/* Lists the subgroup with g as its next generator, and returns its order. */
static int list_cosets(tower *c, int g)
{
    int size = c->order[c->length];
    int count = size;
    quotient_left_multiply(times_of(c, c->length), c->q, g);
    for (int t = 0; t < count; t += size) {
        for (int j = 0; j <= c->length; j++) {
            if (c->place[times_of(c, j)[c->elements[t]]] != NO_ELEMENT)
                continue;
            c->head[count] = (uint8_t)j;
            c->tail[count] = t;
            for (int h = 0; h < size; h++, count++) {
                c->elements[count] = times_of(c, j)[c->elements[t + h]];
                c->place[c->elements[count]] = count;
            }
        }
    }
    return count;
}

static int greatest_prime_factor(int n)
{
    for (int d = 2; d * d <= n; d++)
        while (n % d == 0 && n > d)
            n /= d;
    return n;
}

/* The order of the subgroup that g would give. */
static int try_generator(tower *c, int g, arena *a)
{
    int order = list_cosets(c, g);
    for (int i = c->order[c->length]; i < order; i++)
        c->place[c->elements[i]] = NO_ELEMENT;
    arena_add_work(a, c->q->order / 2);
    return order;
}

/* An element of the deepest layer that the tower has not filled, which makes a short step. A layer
 * starts with its greatest prime, since in a simple group that lies in a subgroup of small index.
 */
static int next_generator(tower *c, arena *a)
{
    const quotient *q = c->q;
    int size = c->order[c->length];
    int deepest[MAX_STEPS + 2] = {0}; /* how many elements lie in each layer or deeper */
    for (int v = 0; v < q->order; v++)
        deepest[q->layer[v]]++;
    int layer = q->layer[0];
    for (; deepest[layer] <= size; layer--)
        deepest[layer - 1] += deepest[layer];
    int wanted = deepest[layer + 1] == size ? greatest_prime_factor(deepest[layer] / size) : 0;
    int best = 0;
    int least = q->order + 1;
    for (int v = 0, trials = 0; v < q->order && trials < MAX_TRIALS + TRIALS_PER_COSET * least;
         v++) {
        if (c->place[v] != NO_ELEMENT || q->layer[v] != layer)
            continue;
        int index = try_generator(c, v, a) / size;
        if (index == (wanted ? wanted : greatest_prime_factor(index)))
            return v;
        trials++;
        best = index < least ? v : best;
        least = index < least ? index : least;
    }
    return best;
}

static tower tower_of(arena *a, const quotient *q)
{
    tower c = {.q = q,
               .order = {1},
               .times = ARENA_ARRAY(a, MAX_STEPS * q->order, int32_t),
               .elements = ARENA_ARRAY(a, q->order, int32_t),
               .place = ARENA_ARRAY(a, q->order, int32_t),
               .head = ARENA_ARRAY(a, q->order, uint8_t),
               .tail = ARENA_ARRAY(a, q->order, int32_t)};
    memset(c.place + 1, 0xff, (size_t)(q->order - 1) * sizeof *c.place);
    for (; c.order[c.length] < q->order; c.length++)
        c.order[c.length + 1] = list_cosets(&c, next_generator(&c, a));
    return c;
}

/* The matrix of the element at `place`, in a module of a subgroup of the tower. */
static void matrix_at(residue *out, const tower *c, const module *m, int place)
{
    matrix_identity(out, m->dimension);
    for (int i = m->generators - 1; i >= 0; place %= c->order[i--])
        for (int t = place - place % c->order[i]; t; t = c->tail[t])
            module_multiply(m, out, module_matrix(m, c->head[t]));
}

/* From one subgroup of the tower to the next. */
static module induce(arena *a, const tower *c, const module *m)
{
    int d = m->dimension;
    int size = c->order[m->generators];
    int index = c->order[m->generators + 1] / size;
    module induced = module_new(a, m->f, index * d, m->generators + 1);
    for (int g = 0; g < induced.generators; g++) {
        for (int t = 0; t < index; t++) {
            int place = c->place[times_of(c, g)[c->elements[t * size]]];
            residue block[MAX_SMALL_MATRIX];
            matrix_at(block, c, m, place % size);
            for (int i = 0; i < d; i++)
                vector_copy(module_matrix(&induced, g) + (place / size * d + i) * index * d + t * d,
                            block + i * d, d);
        }
    }
    arena_add_work(a, induced.generators * index * (4 + m->generators * d * d));
    return induced;
}

/* The modules of the whole tower on which the last step acts, up to this dimension. */
static module_list climb(arena *a, const tower *c, field f, int bound)
{
    arena *scratch = arena_scratch(a);
    module_list list = {0};
    module_list_add(a, &list, module_new(a, f, 1, 0));
    for (int i = 0; i < c->length; i++) {
        module_list next = {0};
        for (int k = 0; k < list.count; k++) {
            if (c->order[i] == c->q->minimal[0].order && module_is_trivial(&list.items[k]))
                continue;
            arena_block *mark = scratch->top;
            module induced = induce(scratch, c, &list.items[k]);
            meataxe_factors(a, &next, &induced, bound);
            arena_release(scratch, mark);
        }
        for (int k = 0; k < next.count; k++)
            module_standardize(&next.items[k], a->workspace);
        module_list_sort(&next);
        list = next;
    }
    return list;
}

/* A normal p-subgroup acts trivially on an irreducible module. Any other minimal normal subgroup
 * that acts at all is a subgroup of GL(d, p). */
static bool may_act(minimal_normal m, int p, int d)
{
    int64_t rest = 1; /* the order of GL(d, p), modulo that of m */
    for (int64_t i = 1, power = p; i <= d; i++, power *= p)
        rest = rest * (power - 1) % m.order * (power / p) % m.order;
    return m.prime != p && rest == 0;
}

static module inherit(arena *a, const quotient *q, const quotient *parent, const module *m)
{
    if (q->essentials == parent->essentials)
        return *m;
    module own = module_new(a, m->f, m->dimension, q->essentials);
    for (int i = 0; i < q->essentials; i++) {
        matrix_identity(module_matrix(&own, i), m->dimension);
        for (int v = quotient_step(parent, 0, 2 * q->essential[i]); v; v = parent->tail[v])
            module_multiply(m, module_matrix(&own, i), module_matrix(m, parent->head[v]));
    }
    module_standardize(&own, a->workspace);
    return own;
}

static module on_essentials(arena *a, const tower *c, const module *m)
{
    const quotient *q = c->q;
    module own = module_new(a, m->f, m->dimension, q->essentials);
    for (int i = 0; i < q->essentials; i++)
        matrix_at(module_matrix(&own, i), c, m, c->place[q->left[i][0]]);
    module_standardize(&own, a->workspace);
    return own;
}

module_list induction_modules(arena *a, arena *temporary, const quotient *q, const quotient *parent,
                              const module_list *inherited, int room)
{
    module_list list = {0};
    for (int k = 0; k < inherited->count; k++)
        if (module_order(&inherited->items[k]) <= room)
            module_list_add(a, &list, inherit(a, q, parent, &inherited->items[k]));
    tower c = {0};
    for (int p = 2; p * p <= room; p++) {
        int bound = 0;
        for (int rest = room; rest >= p; rest /= p)
            bound++;
        if (greatest_prime_factor(p) != p || !may_act(q->minimal[0], p, bound))
            continue;
        if (!c.q)
            c = tower_of(temporary, q);
        module_list found = climb(temporary, &c, field_of(p), bound);
        for (int k = 0; k < found.count; k++)
            if (found.items[k].dimension > 1)
                module_list_add(a, &list, on_essentials(a, &c, &found.items[k]));
    }
    arena_release(temporary, NULL);
    module_list_sort(&list);
    return list;
}

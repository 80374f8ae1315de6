/* The targets that traces serve, and the permutations that a triple gives. */
#include "core/finite/likeness.h"
#include "core/finite/table.h"
#include "core/search/traces/state.h"

bool traces_can_use(const target_name *name)
{
    return name->family >= TARGET_SL2 && name->family <= TARGET_PGL2 && name->parameter >= 7;
}

/* The next of those that a group given by permutations may be. */
static bool next_guess(target_name *guess, const target_name *name, int *place)
{
    while (name->family == TARGET_PERMUTATIONS &&
           target_name_next_of_order(guess, name->order, place))
        if (traces_can_use(guess))
            return true;
    return false;
}

bool traces_may_serve(const target_name *name)
{
    return traces_can_use(name) || next_guess(&(target_name){0}, name, &(int){0});
}

/* A point is a row w^sheet (1, t), or w^sheet (0, 1) after those, modulo the powers of w^sheets. */
static void write_permutation(point *g, const trace_search *s, const scalar m[4])
{
    const scalar_field *f = &s->f;
    int q = f->galois.q;
    for (int t = 0; t <= q; t++) {
        scalar first = t < q ? scalar_add_product(f, m[0], f->of[t], m[2]) : m[2];
        scalar second = t < q ? scalar_add_product(f, m[1], f->of[t], m[3]) : m[3];
        int line =
            first ? scalar_element(f, scalar_multiply(f, second, scalar_invert(f, first))) : q;
        int shift = f->logarithm[first ? first : second];
        for (int sheet = 0; sheet < s->sheets; sheet++)
            *g++ = line * s->sheets + ((sheet + shift) & (s->sheets - 1));
    }
}

static permutation_group realize(trace_search *s, const matrix_pair *p)
{
    scalar a[4];
    scalar b[4] = {0};
    algebra_realize(a, b, p);
    write_permutation(s->room, s, a);
    write_permutation(s->room + traces_degree(s), s, b);
    return (permutation_group){traces_degree(s), 2, s->room};
}

coset_action traces_action(trace_search *s, uint32_t part, uint32_t place)
{
    matrix_pair p = traces_pair(s, part, place);
    permutation_group g = realize(s, &p);
    int32_t *to = s->room + 2 * (g.degree + s->given_degree);
    if (s->likeness.order) {
        point *given = s->room + 2 * g.degree;
        for (size_t i = 0; i < 2; i++)
            likeness_carry(given + i * s->given_degree, s->given_degree, &s->likeness,
                           numbering_find(&s->likeness, g.images + i * g.degree));
        g = (permutation_group){s->given_degree, 2, given};
        table_on_own_points(to, &g);
    } else {
        table_of_permutations(to, &g, to + 4 * g.degree);
    }
    return (coset_action){2, (int32_t)g.degree, to};
}

/* Leaves no parts unless it is found. False when memory runs out. */
static bool find_likeness(trace_search *s, const target_name *name)
{
    uint32_t place = 0;
    matrix_pair p = traces_pair(s, s->part_count - 1, place);
    while (!algebra_generates(&p))
        p = traces_pair(s, s->part_count - 1, ++place);
    permutation_group g = realize(s, &p);
    numbering own;
    bool ok = numbering_build(&own, &g, name->order) &&
              likeness_find(&s->likeness, &own, &name->generators);
    numbering_clear(&own);
    s->part_count = s->likeness.order ? s->part_count : 0;
    return ok;
}

trace_search *traces_open(const target_name *name)
{
    if (traces_can_use(name))
        return traces_open_named(name, 0);
    trace_search *s = NULL;
    target_name guess;
    for (int place = 0; (!s || !s->part_count) && next_guess(&guess, name, &place);) {
        traces_close(s);
        s = traces_open_named(&guess, name->generators.degree);
        if (!s || !find_likeness(s, name)) {
            traces_close(s);
            return NULL;
        }
    }
    return s;
}

/* A kernel is a triple (x, y, z) up to the field's automorphisms and, unless the target is SL(2,q),
 * the signs of a and b. The least triple stands for it, and its place is y q + z. For PGL(2,q) the
 * determinants are 1 or w, and not both 1. */
#include "core/search/traces/state.h"

#include "core/finite/table.h"
#include "core/word/cyclic.h"

#include <stdlib.h>
#include <string.h>

/* The steps of the inner loops in one step of work. */
enum { STEPS_TO_WORK = 10, STEPS_TO_LETTER = 16 };

/* The trace after Frobenius, once the matrix is scaled back to the determinant w^odd. */
static int twist(const galois_field *f, int trace, int odd)
{
    return galois_divide(f, galois_raise(f, trace, f->p), f->power[odd * (f->p - 1) / 2]);
}

/* Whether the first `count` traces are the least of their kind. */
static bool is_least(const trace_search *s, int odd, const int *traces, int count)
{
    const galois_field *f = &s->f.galois;
    int odds[3] = {odd & 1, odd >> 1, (odd & 1) + (odd >> 1)};
    int twisted[3] = {traces[0], traces[1], traces[2]};
    for (int size = 1; size < f->q; size *= f->p) {
        for (int signs = 0; signs < (s->family == TARGET_SL2 || f->p == 2 ? 1 : 4); signs++) {
            int difference = 0;
            for (int i = 0; i < count && !difference; i++) {
                bool flips = __builtin_parity((unsigned)(signs & (i + 1)));
                difference = (flips ? galois_negate(f, twisted[i]) : twisted[i]) - traces[i];
            }
            if (difference < 0)
                return false;
        }
        for (int i = 0; i < count && f->p < f->q; i++)
            twisted[i] = twist(f, twisted[i], odds[i]);
    }
    return true;
}

trace_search *traces_open_named(const target_name *name, size_t given_degree)
{
    int q = name->parameter;
    trace_search *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    scalar_field_init(&s->f, q);
    s->family = name->family;
    s->given_degree = given_degree;
    s->sheets = s->family == TARGET_SL2 ? (q - 1) & (1 - q) : 1;
    for (int odd = s->family == TARGET_PGL2; odd < (s->family == TARGET_PGL2 ? 4 : 1); odd++)
        for (int x = 0; x < q; x++)
            if (is_least(s, odd, (int[3]){x}, 1))
                s->parts[s->part_count++] = (trace_part){odd, x};
    s->room =
        malloc(((2 + 4 + TABLE_ROOM(2)) * (traces_degree(s) + given_degree) + 1) * sizeof *s->room);
    if (s->room)
        return s;
    free(s);
    return NULL;
}

static void forget_relators(trace_search *s)
{
    for (size_t i = 0; i < s->relator_count; i++)
        trace_relator_clear(&s->relators[i]);
    free(s->relators);
    s->relators = NULL;
    s->relator_count = 0;
}

void traces_close(trace_search *s)
{
    if (!s)
        return;
    forget_relators(s);
    buffer_clear(&s->letters);
    buffer_clear(&s->scratch);
    buffer_clear(&s->places);
    numbering_clear(&s->likeness);
    free(s->room);
    free(s);
}

uint32_t traces_parts(const trace_search *s)
{
    return s->part_count;
}

static bool has_both(const trace_relator *r)
{
    return r->a_letters && r->y_degree;
}

static int compare_relators(const void *a, const void *b)
{
    size_t first = has_both(a) * ((const trace_relator *)a)->length;
    size_t second = has_both(b) * ((const trace_relator *)b)->length;
    return (first > second) - (first < second);
}

bool traces_set_relators(trace_search *s, const stallings_words *relators)
{
    forget_relators(s);
    buffer_reset(&s->letters);
    size_t count = relators ? relators->count : 0;
    if (!count)
        return true;
    letter *copy =
        (letter *)buffer_reserve(&s->letters, (relators->ends[count - 1] + 1) * sizeof *copy);
    s->relators = calloc(count, sizeof *s->relators);
    if (!copy || !s->relators)
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t length = words_length(relators, i);
        if (!length)
            continue;
        memcpy(copy, words_at(relators, i), length * sizeof *copy);
        length = word_reduce_cyclically(copy, length);
        s->relators[s->relator_count++] = trace_relator_of(copy, length);
        copy += length;
    }
    qsort(s->relators, s->relator_count, sizeof *s->relators, compare_relators);
    return true;
}

static bool holds(trace_search *s, const trace_relator *r, const matrix_pair *p)
{
    s->steps += STEPS_TO_LETTER * (r->length + (r->power > 1));
    return algebra_satisfies(p, r->root, r->length, r->power, s->family == TARGET_SL2);
}

/* Whether the relators hold that are powers of a, or else those that are powers of b. */
static bool powers_hold(trace_search *s, const matrix_pair *p, bool of_a)
{
    for (size_t i = 0; i < s->relator_count && !has_both(&s->relators[i]); i++)
        if ((s->relators[i].a_letters > 0) == of_a && !holds(s, &s->relators[i], p))
            return false;
    return true;
}

/* Whether its polynomials cost less than trying it at every z would. */
static bool is_worth_expanding(const trace_relator *r, size_t q)
{
    size_t cells = (r->y_degree + 1) * (r->z_degree + 1);
    return has_both(r) && r->y_degree <= TRACE_MAX_DEGREE &&
           cells * (r->length * r->power * STEPS_TO_LETTER / 2 + q) <
               q * q * (r->length + 1) * STEPS_TO_LETTER;
}

/* Leaves a polynomial whose roots include every z that will do. False when memory runs out. */
static bool narrow(trace_search *s, z_polynomial *common, const matrix_pair *p)
{
    const scalar_field *f = &s->f;
    uint16_t y_powers[TRACE_MAX_DEGREE + 1];
    y_powers[0] = 0;
    common->degree = -1;
    for (size_t i = 0, known = 0; i < s->relator_count && (unsigned)common->degree > 1; i++) {
        trace_relator *r = &s->relators[i];
        size_t cells = (r->y_degree + 1) * (r->z_degree + 1);
        if (!r->is_expanded && !is_worth_expanding(r, (size_t)f->galois.q))
            continue;
        s->steps += cells * (r->is_expanded ? 2 : r->length * r->power * STEPS_TO_LETTER / 4) + 20;
        if (!r->is_expanded && !trace_relator_expand(r, p, &s->scratch))
            return false;
        for (; known < r->y_degree; known++)
            y_powers[known + 1] = f->logarithm[f->power[y_powers[known] + f->logarithm[p->y]]];
        trace_relator_narrow(common, r, f, y_powers);
    }
    return true;
}

static void try_triple(trace_search *s, uint32_t part, int y, int z)
{
    uint32_t place = (uint32_t)(y * s->f.galois.q + z);
    matrix_pair p = traces_pair(s, part, place);
    for (size_t i = 0; i < s->relator_count; i++)
        if (has_both(&s->relators[i]) && !holds(s, &s->relators[i], &p))
            return;
    s->steps += 10 * STEPS_TO_LETTER;
    if (is_least(s, s->parts[part].odd, (int[]){s->parts[part].x, y, z}, 3) &&
        algebra_generates(&p))
        buffer_push(&s->places, &place, sizeof place);
}

static void try_roots(trace_search *s, uint32_t part, int y, const z_polynomial *g)
{
    const scalar_field *f = &s->f;
    if (g->degree == 1) {
        scalar root = scalar_multiply(f, scalar_negate(f, g->of[0]), scalar_invert(f, g->of[1]));
        try_triple(s, part, y, scalar_element(f, root));
        return;
    }
    s->steps += (uint64_t)(f->galois.q * (g->degree + 2));
    for (int z = 0; z < f->galois.q; z++) {
        scalar value = 0;
        for (int i = g->degree; i >= 0; i--)
            value = scalar_add_product(f, g->of[i], value, f->of[z]);
        if (!value)
            try_triple(s, part, y, z);
    }
}

bool traces_solve(trace_search *s, uint32_t part, const uint32_t **places, size_t *count,
                  uint64_t *work)
{
    matrix_pair p = traces_pair(s, part, 0);
    buffer_reset(&s->places);
    s->steps = STEPS_TO_WORK;
    for (size_t i = 0; i < s->relator_count; i++)
        s->relators[i].is_expanded = false;
    bool ok = true;
    for (int y = powers_hold(s, &p, true) ? 0 : s->f.galois.q; ok && y < s->f.galois.q; y++) {
        z_polynomial common;
        p.y = s->f.of[y];
        s->steps += STEPS_TO_LETTER;
        if (is_least(s, s->parts[part].odd, (int[3]){s->parts[part].x, y}, 2) &&
            powers_hold(s, &p, false) && (ok = narrow(s, &common, &p)) && common.degree)
            try_roots(s, part, y, &common);
    }
    *places = (const uint32_t *)(const void *)s->places.data;
    *count = s->places.size / sizeof **places;
    *work += s->steps / STEPS_TO_WORK;
    return ok && !s->places.failed;
}

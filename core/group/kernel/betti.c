#include "core/group/kernel/betti.h"

#include "core/finite/table.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_ORDER = 150, MOST_DEGREE = 4096, LEAST_STABILIZER = 4 };

/* What is known of dim H^1(G; V) for one module. */
typedef struct {
    int64_t bound; /* from above */
    bool is_proved;
} betti_term;

typedef struct {
    const known_group *t;
    const element *images;
    const stallings_words *relators;
    homology_memory *memory;
    computation *c;
    size_t rank;
    betti_term *terms;
    point *permutations; /* of the cosets of one space */
    int32_t *to;         /* the same as a table, with room after it to renumber that */
    size_t space;        /* which that is */
} betti_sum;

static permutation_group act_on(betti_sum *s, size_t which)
{
    const coset_space *space = &s->t->modules.spaces[which];
    permutation_group g = {space->index, s->rank, s->permutations};
    if (which != s->space) {
        for (size_t i = 0; i < s->rank; i++)
            coset_space_permute(s->permutations + i * space->index, space, &s->t->elements,
                                s->images[i], s->to);
        table_on_own_points(s->to, &g);
    }
    s->space = which;
    return g;
}

static void add_row(int32_t *restrict sum, const int32_t *restrict row, int32_t flip, size_t width)
{
    for (size_t j = 0; j < width; j += PRIME_LANES, sum += PRIME_LANES, row += PRIME_LANES)
        for (size_t lane = 0; lane < PRIME_LANES; lane++)
            sum[lane] += (row[lane] ^ flip) - flip;
}

/* Sums a row of a relator's Fox derivatives, a generator after another, and reduces it as seldom as
 * 32 bits allow. */
static void derive(int32_t *sums, const betti_sum *s, const irreducible *v, size_t relator,
                   int32_t at)
{
    const letter *word = words_at(s->relators, relator);
    size_t length = words_length(s->relators, relator);
    size_t width = v->values.stride;
    prime_field f = s->t->modules.f;
    for (size_t k = 0; k < length;) {
        for (int32_t room = INT32_MAX / f.p; room > 0 && k < length; room--, k++) {
            int32_t next = s->to[(size_t)at * 2 * s->rank + word[k]];
            add_row(sums + word[k] / 2 * width,
                    prime_matrix_row(&v->values, (size_t)(word[k] & 1 ? next : at)), -(word[k] & 1),
                    width);
            at = next;
        }
        for (size_t j = 0; j < s->rank * width; j++) {
            double times = sums[j] * f.reciprocal;
            sums[j] = (int32_t)(sums[j] - (int64_t)(times + copysign(0.5, times)) * f.p);
        }
    }
}

/* The dimension modulo the prime. */
static bool bound_term(betti_sum *s, size_t which)
{
    const irreducible *v = &s->t->modules.items[which];
    size_t dimension = v->values.columns;
    size_t columns = s->rank * v->values.stride;
    size_t rank = 0;
    prime_matrix m;
    bool ok = prime_matrix_init(&m, s->relators->count * dimension, columns, s->c);
    act_on(s, v->space);
    for (size_t i = 0; ok && i < m.rows; i++) {
        derive(prime_matrix_row(&m, i), s, v, i / dimension, (int32_t)v->pivots[i % dimension]);
        ok = computation_goes_on(s->c,
                                 (double)(dimension * words_length(s->relators, i / dimension)));
    }
    ok = ok && prime_matrix_rank(&rank, s->t->modules.f, &m, s->c);
    int64_t bound =
        (int64_t)((s->rank - 1) * dimension + v->is_trivial - rank) / v->copies[v->space];
    /* The derivatives' rank is at most their number of rows. */
    s->terms[which] = (betti_term){bound, !bound || rank == m.rows};
    prime_matrix_clear(&m);
    return ok;
}

/* If the cover of a space has all the homology that the bounds allow, those of the modules that lie
 * there are exact. Returns whether it has. */
static bool prove_terms(betti_sum *s, size_t space)
{
    const irreducible_list *modules = &s->t->modules;
    permutation_group g = act_on(s, space);
    int32_t *to = s->to + 2 * s->rank * g.degree;
    table_of_permutations(to, &g, to + 2 * s->rank * g.degree);
    homology_problem p = {{(int)s->rank, (int32_t)g.degree, to}, s->relators, NULL, s->c->watch};
    int64_t left = 0;
    s->c->status = homology_dimension(&left, s->memory, &p, 0, s->c->error);
    for (size_t i = 0; i < modules->count; i++) {
        left -= s->terms[i].bound * modules->items[i].conjugates * modules->items[i].copies[space];
        s->terms[i].is_proved |= modules->items[i].copies[space] > 0;
    }
    return !s->c->status && !left;
}

/* The largest that some term still needs, since it may prove others too; or the number of them. */
static size_t space_needed(const betti_sum *s)
{
    const irreducible_list *modules = &s->t->modules;
    size_t best = modules->space_count;
    for (size_t i = 0; i < modules->count; i++) {
        size_t own = modules->items[i].space;
        if (!s->terms[i].is_proved && (best == modules->space_count ||
                                       modules->spaces[own].index > modules->spaces[best].index))
            best = own;
    }
    return best;
}

/* -1 on failure, or if the prime is unlucky. */
static int64_t add_terms(betti_sum *s)
{
    const irreducible_list *modules = &s->t->modules;
    int64_t betti = 0;
    for (size_t space = 0; space < modules->space_count; space++)
        for (size_t i = 0; i < modules->count; i++)
            if (modules->items[i].space == space && !bound_term(s, i))
                return -1;
    for (size_t space = space_needed(s); space < modules->space_count; space = space_needed(s))
        if (!prove_terms(s, space))
            return -1;
    for (size_t i = 0; i < modules->count; i++)
        betti += s->terms[i].bound * modules->items[i].conjugates * modules->items[i].degree;
    return betti;
}

static int64_t try_prime(betti_sum *s)
{
    const irreducible_list *modules = &s->t->modules;
    size_t most = s->t->elements.degree;
    for (size_t i = 0; i < modules->space_count; i++)
        most = modules->spaces[i].index > most ? modules->spaces[i].index : most;
    s->space = modules->space_count;
    s->terms = computation_array(s->c, modules->count, sizeof *s->terms);
    s->permutations =
        computation_array(s->c, (5 * s->rank + TABLE_ROOM(s->rank)) * most, sizeof(point));
    int64_t betti = -1;
    if (s->terms && s->permutations) {
        s->to = s->permutations + s->rank * most;
        betti = add_terms(s);
    }
    free(s->terms);
    free(s->permutations);
    return betti;
}

bool betti_by_modules(int64_t *betti, known_list *known, homology_memory *memory,
                      const permutation_group *g, int64_t order, const stallings_words *relators,
                      computation *c)
{
    *betti = -1;
    if (order < LEAST_ORDER || g->degree > MOST_DEGREE ||
        (int64_t)g->degree * LEAST_STABILIZER > order)
        return true;
    element *images = computation_array(c, g->count, sizeof *images);
    known_group *t = images ? known_find(known, images, g, (uint32_t)order, c) : NULL;
    betti_sum s = {t, images, relators, memory, c, g->count};
    while (t && t->modules.count && !c->status && (*betti = try_prime(&s)) < 0 && !c->status)
        known_change_prime(t, c);
    free(images);
    return !c->status;
}

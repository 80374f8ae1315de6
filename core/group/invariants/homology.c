#include "core/group/invariants/homology.h"

#include "core/base/scratch.h"
#include "core/finite/order/forest.h"
#include "core/group/invariants/cycles.h"
#include "core/linear/smith/large.h"
#include "core/linear/sparse/triangle.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

enum { MOST_DENSE_ENTRIES = 8192, BYTES_FOR_EACH_TERM = 48, LEAST_COLUMNS_FOR_A_TREE = 2400 };

static bool add_dense(void *context, const schreier_letter *word, size_t length, size_t power)
{
    dense_matrix *m = context;
    int64_t *relation = memset(m->entries + m->relations++ * m->stride, 0, m->stride * 8);
    for (size_t i = 0; i < length; i++)
        relation[word[i] >> 1] += word[i] & 1 ? -(int64_t)power : (int64_t)power;
    return true;
}

/* A problem on its way to the answer. */
typedef struct {
    const homology_problem *p;
    homology_memory *m;
    schreier_letter *label;
    computation c;
} tracing;

static bool add_sparse(void *context, const schreier_letter *word, size_t length, size_t power)
{
    tracing *t = context;
    return sparse_add(&t->m->sparse, word, length, power) &&
           computation_goes_on(&t->c, 20 * (double)length);
}

static bool trace(schreier_sink sink, void *context, tracing *t)
{
    const homology_problem *p = t->p;
    return computation_check(
        &t->c,
        schreier_trace_labels(sink, context, &p->action, t->label, p->relators, &t->m->tracing) &&
            (!p->filled || schreier_trace_labels(sink, context, &p->action, t->label, p->filled,
                                                 &t->m->tracing)));
}

static bool trace_sparse(tracing *t, size_t columns)
{
    return computation_check(&t->c, sparse_start(&t->m->sparse, columns)) &&
           trace(add_sparse, t, t);
}

/* Edge e leaves coset e / ambient rank, by generator e % ambient rank. */
static void label_edge(const tracing *t, size_t e, schreier_letter y)
{
    const coset_action *a = &t->p->action;
    t->label[2 * e] = y;
    t->label[(size_t)a->to[2 * e] * action_letters(a) + 2 * e % action_letters(a) + 1] =
        y == SCHREIER_TREE ? y : y + 1;
}

/* Puts edge e in the tree if it joins two of its parts. */
static void offer_edge(const tracing *t, point *parts, size_t e)
{
    const coset_action *a = &t->p->action;
    if (partition_join(parts, (point)(e / (size_t)a->ambient_rank), a->to[2 * e]))
        label_edge(t, e, SCHREIER_TREE);
}

/* Any spanning tree will do, and a good one makes the remainder smaller. So all the edges
 * are made columns, and the tree is taken from those that the triangle leaves over. But first it
 * takes what it can of a loop that goes round much of the cover, which would spoil a band. */
static bool choose_tree(tracing *t)
{
    size_t n = (size_t)t->p->action.degree;
    size_t edges = n * (size_t)t->p->action.ambient_rank;
    for (size_t e = 0; e < edges; e++)
        label_edge(t, e, (schreier_letter)(2 * e));
    sparse_rows a = {0};
    sparse_rows transposed = {0};
    triangle order = {0};
    point *parts = points_in_order(computation_array(&t->c, n, sizeof *parts), n);
    bool ok = parts && trace_sparse(t, edges) && sparse_copy(&a, &t->m->sparse, true, &t->c) &&
              (!a.starts || (rows_transpose(&transposed, &a, &t->c) &&
                             triangle_find(&order, &a, &transposed, TRIANGLE_ANY, &t->c)));
    for (size_t i = 0; ok && i < a.count; i++)
        for (size_t k = 0; 8 * rows_length(&a, i) > n + 2048 && k < rows_length(&a, i); k++)
            offer_edge(t, parts, rows_first(&a, i)[k].column);
    for (size_t j = edges; ok && j-- > 0;)
        offer_edge(t, parts, a.starts ? order.columns[j] : j);
    for (size_t e = 0, next = 0; ok && e < edges; e++)
        if (t->label[2 * e] != SCHREIER_TREE)
            label_edge(t, e, (schreier_letter)(2 * next++));
    free(parts);
    triangle_clear(&order);
    rows_clear(&transposed);
    rows_clear(&a);
    return ok;
}

/* A bound on the terms of each loop of the words, summed over the words. */
static double terms_for_each_coset(const stallings_words *words, size_t columns)
{
    size_t terms = 0;
    for (size_t i = 0; words && i < words->count; i++) {
        size_t root = word_root(words_at(words, i), words_length(words, i));
        terms += root < 2 * columns ? root : 2 * columns;
    }
    return (double)terms;
}

/* Leaves in m->group what large_reduce says. */
static bool reduce(tracing *t, int32_t modulus)
{
    const homology_problem *p = t->p;
    homology_memory *m = t->m;
    size_t n = (size_t)p->action.degree;
    size_t columns = schreier_rank(&p->action);
    size_t relations =
        n * ((p->relators ? p->relators->count : 0) + (p->filled ? p->filled->count : 0));
    abelian_reset(&m->group);
    m->group.betti = relations ? 0 : columns;
    if (!relations)
        return true;
    t->label = scratch_array(&m->labels, n * action_letters(&p->action), sizeof *t->label);
    if (!t->label)
        return computation_check(&t->c, false);
    schreier_label(t->label, &p->action);
    if (relations <= MOST_DENSE_ENTRIES / columns) {
        dense_matrix dense = {scratch_array(&m->entries, relations * columns, sizeof(int64_t)), 0,
                              columns, columns};
        return computation_check(&t->c, dense.entries != NULL) && trace(add_dense, &dense, t) &&
               dense_reduce(&m->group, &dense, &t->c);
    }
    double terms =
        terms_for_each_coset(p->relators, columns) + terms_for_each_coset(p->filled, columns);
    return computation_has_room(&t->c, BYTES_FOR_EACH_TERM * terms * (double)n) &&
           (columns < LEAST_COLUMNS_FOR_A_TREE || choose_tree(t)) && trace_sparse(t, columns) &&
           large_reduce(&m->group, &m->sparse, modulus, &t->c);
}

static stallings_status outcome(const tracing *t)
{
    stallings_error *error = t->c.error;
    if (error && t->c.status == STALLINGS_LIMIT)
        error_format(error, "the homology of a subgroup of index %d does not fit in memory: %s",
                     t->p->action.degree, error->message);
    if (t->c.status == STALLINGS_STOPPED)
        error_format(error, "stopped before the homology was known");
    return t->c.status;
}

stallings_status homology_pose(homology_problem *p, const stallings_subgroup *h,
                               const stallings_words *relators, const stallings_words *filled,
                               watch *w, stallings_error *error)
{
    *p = (homology_problem){action_of(h), relators, filled, w};
    if (filled && graph_check_ranks(h->ambient_rank, filled->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    return cycles_check_relators(h, relators, error);
}

stallings_status homology_append(buffer *out, homology_memory *m, const homology_problem *p,
                                 stallings_error *error)
{
    homology_memory own;
    if (!m)
        own = (homology_memory){0};
    tracing t = {p, m ? m : &own, .c = {p->watch, "homology", error}};
    if (reduce(&t, LARGE_WITH_TORSION)) {
        abelian_spell(out, &t.m->group);
        (void)computation_check(&t.c, !out->failed);
    }
    if (!m)
        homology_clear(&own);
    return outcome(&t);
}

stallings_status homology_dimension(int64_t *dimension, homology_memory *m,
                                    const homology_problem *p, int64_t modulus,
                                    stallings_error *error)
{
    homology_memory own = {0};
    tracing t = {p, m ? m : &own, .c = {p->watch, modulus ? "homology" : "betti_number", error}};
    mpz_t prime;
    mpz_init(prime);
    if (modulus)
        abelian_set(prime, modulus);
    *dimension = 0;
    /* Below 2^64 GMP's test is never wrong. */
    if (modulus < 0 || (modulus && !mpz_probab_prime_p(prime, 30)))
        t.c.status = error_set(error, STALLINGS_BAD_INPUT, "the modulus %lld is not a prime",
                               (long long)modulus);
    else if (reduce(&t, modulus > INT32_MAX ? LARGE_WITH_TORSION : (int32_t)modulus))
        *dimension = (int64_t)t.m->group.betti;
    for (size_t i = 0; !t.c.status && modulus && i < t.m->group.count; i++)
        *dimension += mpz_divisible_p(t.m->group.factors[i], prime) != 0;
    mpz_clear(prime);
    if (!m)
        homology_clear(&own);
    return outcome(&t);
}

void homology_clear(homology_memory *m)
{
    abelian_clear(&m->group);
    sparse_clear(&m->sparse);
    buffer_clear(&m->labels);
    buffer_clear(&m->tracing);
    buffer_clear(&m->entries);
}

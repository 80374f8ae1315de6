#include "core/group/invariants/homology.h"

#include "core/base/scratch.h"
#include "core/group/invariants/cycles.h"
#include "core/group/invariants/tree.h"
#include "core/linear/smith/large.h"
#include "core/word/cyclic.h"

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
    buffer *scratch = &t->m->tracing;
    bool ok = schreier_trace_labels(sink, context, &p->action, t->label, p->relators, scratch) &&
              schreier_trace_labels(sink, context, &p->action, t->label, p->filled, scratch);
    return computation_check(&t->c, ok);
}

static bool trace_sparse(tracing *t, size_t columns)
{
    return computation_check(&t->c, sparse_start(&t->m->sparse, columns)) &&
           trace(add_sparse, t, t);
}

static bool choose_tree(tracing *t)
{
    const coset_action *a = &t->p->action;
    tree_label_edges(t->label, a);
    return trace_sparse(t, tree_edges(a)) && tree_choose(t->label, a, &t->m->sparse, &t->c);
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

/* A filled word's loop may go through every coset. It is written out, and its sums are 32 bits. */
static bool loops_fit(tracing *t)
{
    const stallings_words *filled = t->p->filled;
    for (size_t i = 0; filled && i < filled->count; i++) {
        double letters = (double)t->p->action.degree *
                         (double)word_root(words_at(filled, i), words_length(filled, i));
        if (letters > INT32_MAX)
            t->c.status = error_set(t->c.error, STALLINGS_LIMIT,
                                    "the loops of filled word %zu have over 2^31 letters", i + 1);
        if (!computation_has_room(&t->c, 2 * letters * sizeof *t->label))
            return false;
    }
    return true;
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
    if (!t->label || !loops_fit(t))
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
    return cycles_check_watched(h, relators, w, error);
}

stallings_status homology_append(buffer *out, homology_memory *m, const homology_problem *p,
                                 stallings_error *error)
{
    homology_memory own; /* a census passes its own, and would spend time on zeroing this */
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

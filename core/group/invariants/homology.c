#include "core/group/invariants/homology.h"

#include "core/base/scratch.h"
#include "core/group/invariants/cycles.h"

enum { MOST_DENSE_ENTRIES = 8192 };

static bool add_dense(void *context, const schreier_letter *word, size_t length, size_t power)
{
    dense_matrix *m = context;
    int64_t *relation = memset(m->entries + m->relations++ * m->stride, 0, m->stride * 8);
    for (size_t i = 0; i < length; i++)
        relation[word[i] >> 1] += word[i] & 1 ? -(int64_t)power : (int64_t)power;
    return true;
}

static bool trace(schreier_sink sink, void *context, homology_memory *m, const homology_problem *p)
{
    return schreier_trace(sink, context, &p->action, p->relators, &m->tracing) &&
           (!p->filled || schreier_trace(sink, context, &p->action, p->filled, &m->tracing));
}

static bool reduce(homology_memory *m, const homology_problem *p)
{
    size_t columns = schreier_rank(&p->action);
    size_t words = (p->relators ? p->relators->count : 0) + (p->filled ? p->filled->count : 0);
    size_t relations = words * (size_t)p->action.degree;
    abelian_reset(&m->group);
    if (relations == 0) {
        m->group.betti = columns;
        return true;
    }
    if (relations > MOST_DENSE_ENTRIES / columns)
        return sparse_start(&m->sparse, columns) && trace(sparse_add, &m->sparse, m, p) &&
               sparse_reduce(&m->group, &m->sparse);
    dense_matrix dense = {scratch_array(&m->entries, relations * columns, sizeof(int64_t)), 0,
                          columns, columns};
    return dense.entries && trace(add_dense, &dense, m, p) && dense_reduce(&m->group, &dense);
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
    homology_memory own = {0};
    m = m ? m : &own;
    bool ok = reduce(m, p);
    if (ok)
        abelian_spell(out, &m->group);
    if (m == &own)
        homology_clear(&own);
    return ok && !out->failed ? STALLINGS_OK : error_no_memory(error);
}

stallings_status homology_dimension(int64_t *dimension, homology_memory *m,
                                    const homology_problem *p, int64_t modulus,
                                    stallings_error *error)
{
    homology_memory own = {0};
    m = m ? m : &own;
    mpz_t prime;
    mpz_init(prime);
    abelian_set(prime, modulus);
    stallings_status status = STALLINGS_OK;
    if (modulus < 0 || (modulus && !mpz_probab_prime_p(prime, 30)))
        status = error_set(error, STALLINGS_BAD_INPUT, "the modulus %lld is not a prime",
                           (long long)modulus);
    else if (!reduce(m, p))
        status = error_no_memory(error);
    *dimension = (int64_t)m->group.betti;
    for (size_t i = 0; !status && modulus && i < m->group.count; i++)
        *dimension += mpz_divisible_p(m->group.factors[i], prime) != 0;
    mpz_clear(prime);
    if (m == &own)
        homology_clear(&own);
    return status;
}

void homology_clear(homology_memory *m)
{
    abelian_clear(&m->group);
    sparse_clear(&m->sparse);
    buffer_clear(&m->tracing);
    buffer_clear(&m->entries);
}

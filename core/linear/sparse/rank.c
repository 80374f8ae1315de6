#include "core/linear/sparse/rank.h"

#include "core/linear/sparse/lifting.h"

void rank_reduce_entries(sparse_rows *a, int32_t modulus)
{
    prime_field f = prime_field_of(modulus);
    for (size_t i = 0, k = 0, kept = 0; i < a->count; i++) {
        for (; k < a->starts[i + 1]; k++) {
            a->terms[kept] = (row_term){prime_reduce(f, a->terms[k].value), a->terms[k].column};
            kept += a->terms[kept].value != 0;
        }
        a->starts[i + 1] = kept;
    }
}

bool rank_find(triangle *t, int32_t modulus, computation *c)
{
    if (t->a->count < t->a->columns)
        triangle_flip(t); /* the narrower has the smaller kernel */
    bool ok = true;
    bool is_done = false;
    for (int32_t p = PRIME_FAST_LIMIT; ok && !is_done;) {
        lifting l;
        p = modulus ? modulus : solver_prime_before(t, p);
        ok = lifting_init(&l, t, p, c) && (modulus || lifting_prove_rank(&l, c));
        is_done = !l.is_unlucky;
        lifting_clear(&l);
    }
    return ok;
}

/* The choice of a method. Thinning finishes an easy matrix, and shrinks most others. But it can
 * also spoil the order of one that is nearly a triangle, so the matrix as given is kept at hand. */
#include "core/linear/smith/large.h"

#include "core/linear/sparse/rank.h"

enum {
    MOST_PLAIN_COLUMNS = 128, /* up to which the plain way is the faster */
    MOST_PLAIN_COLUMNS_FOR_RANK = 48,
    SMALL_REMAINDER = 256 /* for which no other order is worth a search */
};

typedef struct {
    abelian_group split; /* the rest of the group */
    sparse_rows a;       /* has no `starts` if the entries are too large */
    sparse_rows transposed;
    triangle t;
} version;

static bool take_version(version *v, const sparse_matrix *m, int32_t modulus, computation *c)
{
    if (!sparse_copy(&v->a, m, false, c))
        return false;
    v->split.betti = v->a.starts ? m->generators - v->a.columns : 0;
    if (v->a.starts && modulus > 0)
        rank_reduce_entries(&v->a, modulus);
    return true;
}

static bool transpose(version *v, computation *c)
{
    return v->transposed.starts || rows_transpose(&v->transposed, &v->a, c);
}

/* The side of the remainder, or SIZE_MAX. */
static size_t remainder_of(version *v, int32_t modulus, computation *c)
{
    triangle_kind kind = modulus == LARGE_WITH_TORSION ? TRIANGLE_UNITS : TRIANGLE_ANY;
    bool ok = v->t.a || (v->a.starts && transpose(v, c) &&
                         triangle_find(&v->t, &v->a, &v->transposed, kind, c));
    return ok && v->t.a ? triangle_remainder(&v->t) : SIZE_MAX;
}

static bool finish(version *v, int32_t modulus, computation *c)
{
    if (modulus == LARGE_WITH_TORSION)
        return characters_reduce(&v->split, &v->t, c);
    bool ok = rank_find(&v->t, modulus, c);
    v->split.betti += v->a.columns - v->t.rank;
    return ok;
}

static void forget_matrix(version *v)
{
    rows_clear(&v->a);
    rows_clear(&v->transposed);
    triangle_clear(&v->t);
}

/* Thins the matrix, and makes it `thin` unless it has become small. Where units are scarce, as in
 * an orbifold's matrix, a triangle gains little, and it pays to let the matrix fill further. */
static bool make_thin(version *thin, bool *is_banded, sparse_matrix *m, int32_t modulus,
                      computation *c)
{
    for (size_t most = m->live_terms + m->live_terms / 8, last = SIZE_MAX;;
         most = 2 * m->live_terms) {
        forget_matrix(thin);
        thin->split.betti = 0;
        if (!sparse_thin(&thin->split, m, most, c) || m->live_columns <= MOST_PLAIN_COLUMNS)
            return !c->status;
        if (!take_version(thin, m, modulus, c) || !thin->a.starts || modulus != LARGE_WITH_TORSION)
            return !c->status;
        if (!transpose(thin, c) ||
            !banded_reduce(&thin->split, is_banded, &thin->a, &thin->transposed, c) || *is_banded)
            return !c->status;
        size_t side = remainder_of(thin, modulus, c);
        if (c->status || m->live_terms <= most || side <= thin->t.side || side <= SMALL_REMAINDER ||
            side > last - last / 8)
            return !c->status;
        last = side;
    }
}

/* Returns the version whose `split` has become the whole group. */
static version *reduce(version *given, version *thin, sparse_matrix *m, int32_t modulus,
                       computation *c)
{
    if (!take_version(given, m, modulus, c))
        return NULL;
    if (modulus != LARGE_WITH_TORSION && remainder_of(given, modulus, c) <= SMALL_REMAINDER)
        return finish(given, modulus, c) ? given : NULL;
    bool is_banded = false;
    if (!make_thin(thin, &is_banded, m, modulus, c) || is_banded)
        return is_banded ? thin : NULL;
    if (m->live_columns <= MOST_PLAIN_COLUMNS || (!thin->a.starts && !given->a.starts))
        return sparse_reduce(&thin->split, m, c) ? thin : NULL;
    size_t side = remainder_of(thin, modulus, c);
    version *best =
        side > SMALL_REMAINDER && remainder_of(given, modulus, c) < side - side / 8 ? given : thin;
    return !c->status && finish(best, modulus, c) ? best : NULL;
}

bool large_reduce(abelian_group *g, sparse_matrix *m, int32_t modulus, computation *c)
{
    if (m->live_columns <=
        (modulus == LARGE_WITH_TORSION ? MOST_PLAIN_COLUMNS : MOST_PLAIN_COLUMNS_FOR_RANK))
        return sparse_reduce(g, m, c);
    version both[2] = {0};
    version *done = reduce(&both[0], &both[1], m, modulus, c);
    bool ok = done && computation_check(c, abelian_add_group(g, &done->split));
    for (version *v = both; v < both + 2; v++) {
        abelian_clear(&v->split);
        forget_matrix(v);
    }
    return ok;
}

/* Matrices act here on lines, from the right. Either side gives the same factors. */
#include "core/finite/modules/meataxe.h"

#include "core/base/rng.h"

/* Polynomials are factored by trial. At first only so many are tried, and then one more degree
 * after every few elements that settle nothing. No search lives to reach MAX_DEGREE. */
enum { FIRST_TRIALS = 1 << 12, ELEMENTS_PER_DEGREE = 4, MAX_DEGREE = 63 };

/* Each matrix is the list of its lines. */
typedef struct {
    field f;
    int dimension, generators;
    vectors *matrices;
} padded_module;

typedef struct {
    arena *kept, *scratch;
    module_list *factors;
    int bound;
    rng rng;
} meataxe;

/* A monic polynomial, lowest coefficient first, without the leading 1. */
typedef struct {
    int degree;
    residue c[MAX_DEGREE + 1];
} polynomial;

static void chop(meataxe *x, const padded_module *m);

static padded_module padded_module_new(arena *a, field f, int dimension, int generators)
{
    padded_module m = {f, dimension, generators, ARENA_ARRAY(a, generators, vectors)};
    vectors all = vectors_new(a, generators * dimension, dimension);
    for (int g = 0; g < generators; g++)
        m.matrices[g] = (vectors){dimension, all.width, vectors_at(all, g * dimension)};
    return m;
}

static vectors transpose(arena *a, vectors m)
{
    vectors t = vectors_new(a, m.count, m.count);
    for (int i = 0; i < m.count; i++)
        for (int j = 0; j < m.count; j++)
            vectors_at(t, j)[i] = vectors_at(m, i)[j];
    return t;
}

static padded_module transpose_module(arena *a, const padded_module *m)
{
    padded_module t = *m;
    t.matrices = ARENA_ARRAY(a, m->generators, vectors);
    for (int g = 0; g < m->generators; g++)
        t.matrices[g] = transpose(a, m->matrices[g]);
    return t;
}

/* sum += a b. */
static void add_product(meataxe *x, field f, vectors sum, vectors a, vectors b)
{
    for (int i = 0; i < a.count; i++)
        vectors_combine(f, vectors_at(sum, i), vectors_at(a, i), b);
    arena_add_work(x->scratch, (int64_t)a.count * a.count * (32 + a.width) / 128);
}

static vectors scalar_matrix(arena *a, int n, residue c)
{
    vectors m = vectors_new(a, n, n);
    for (int i = 0; i < n; i++)
        vectors_at(m, i)[i] = c;
    return m;
}

static vectors random_combination(meataxe *x, const padded_module *m)
{
    vectors sum = scalar_matrix(x->scratch, m->dimension, (residue)rng_below(&x->rng, m->f.p));
    for (int g = 0; g < m->generators; g++)
        vector_add_multiple(m->f, sum.entries, m->matrices[g].entries, rng_below(&x->rng, m->f.p),
                            sum.count * sum.width);
    return sum;
}

/* Whether f divides the monic polynomial with these lower coefficients. */
static bool divides(field k, const polynomial *f, const residue *c, int degree)
{
    residue rest[MAX_DEGREE + 1] = {1};
    for (int i = degree - 1; i >= 0; i--) {
        uint64_t lead = k.p - rest[f->degree - 1];
        for (int j = f->degree - 1; j >= 0; j--)
            rest[j] = field_reduce(k, (j ? rest[j - 1] : c[i]) + lead * f->c[j]);
    }
    return vector_is_zero(rest, f->degree);
}

/* Replaces `least` by a factor of lesser degree, if there is one, by trial division. */
static void find_factor(meataxe *x, polynomial *least, field k, const residue *c, int degree)
{
    for (int d = 1; d < least->degree && 2 * d <= degree; d++) {
        for (polynomial f = {d}; !f.c[d];) {
            arena_add_work(x->scratch, 1 + degree * d / 4);
            if (divides(k, &f, c, degree)) {
                *least = f;
                return;
            }
            int i = 0;
            while (i < d && f.c[i] == k.p - 1)
                f.c[i++] = 0;
            f.c[i]++;
        }
    }
    if (degree < least->degree) {
        least->degree = degree;
        vector_copy(least->c, c, degree);
    }
}

/* A factor of least degree of the characteristic polynomial, or a degree above `reach`. That
 * polynomial is the product of those of Krylov spaces, each taken modulo the ones before. */
static polynomial least_factor(meataxe *x, field f, vectors theta, int reach)
{
    int n = theta.count;
    polynomial least = {reach + 1};
    echelon span = echelon_new(x->scratch, f, 2 * n + 1);
    vectors room = vectors_new(x->scratch, 2, 2 * n + 1);
    residue *v = vectors_at(room, 0);
    residue *tagged = vectors_at(room, 1);
    for (int seed = 0; span.dimension < n && least.degree > 1; seed++) {
        int start = span.dimension;
        vector_zero(v, room.width);
        for (v[seed] = 1;; echelon_add(&span, tagged)) {
            vector_copy(tagged, v, room.width);
            vector_zero(v, room.width);
            vectors_combine(f, v, tagged, theta);
            tagged[n + span.dimension] = 1;
            if (echelon_reduce(&span, tagged) >= n)
                break;
        }
        if (span.dimension > start)
            find_factor(x, &least, f, tagged + n + start, span.dimension - start);
    }
    return least;
}

static vectors evaluate(meataxe *x, field k, const polynomial *f, vectors theta)
{
    vectors value = scalar_matrix(x->scratch, theta.count, 1);
    for (int i = f->degree - 1; i >= 0; i--) {
        vectors next = scalar_matrix(x->scratch, theta.count, f->c[i]);
        add_product(x, k, next, value, theta);
        value = next;
    }
    return value;
}

/* The submodule that a random vector generates, among those orthogonal to all the `equations`,
 * which it destroys. Sets the dimension of their space. */
static echelon spin_solution(meataxe *x, int *nullity, const padded_module *m, vectors equations)
{
    int n = m->dimension;
    echelon solved = echelon_new(x->scratch, m->f, n);
    for (int i = 0; i < n; i++)
        echelon_add(&solved, vectors_at(equations, i));
    vectors kernel = echelon_kernel(x->scratch, &solved);
    *nullity = kernel.count;
    echelon span = echelon_new(x->scratch, m->f, n);
    vectors basis = vectors_new(x->scratch, n, n);
    while (!echelon_add(&span, basis.entries))
        for (int i = 0; i < kernel.count; i++)
            vector_add_multiple(m->f, basis.entries, vectors_at(kernel, i),
                                rng_below(&x->rng, m->f.p), basis.width);
    for (int i = 0; i < span.dimension; i++) {
        for (int g = 0; g < m->generators && span.dimension < n; g++) {
            residue *image = vectors_at(basis, span.dimension);
            vectors_combine(m->f, image, vectors_at(basis, i), m->matrices[g]);
            echelon_add(&span, image);
        }
    }
    return span;
}

/* The submodule, whose coordinates are the pivot columns, or the quotient, which has the others. */
static padded_module section(meataxe *x, const padded_module *m, const echelon *span, bool is_sub)
{
    int n = m->dimension;
    padded_module part = padded_module_new(
        x->scratch, m->f, is_sub ? span->dimension : n - span->dimension, m->generators);
    residue *image = ARENA_ARRAY(x->scratch, span->width, residue);
    for (int g = 0; g < m->generators; g++) {
        for (int i = 0, line = 0; i < n; i++) {
            if ((span->pivot[i] != NULL) != is_sub)
                continue;
            if (is_sub) {
                vector_zero(image, span->width);
                vectors_combine(m->f, image, span->pivot[i], m->matrices[g]);
            } else {
                vector_copy(image, vectors_at(m->matrices[g], i), span->width);
                echelon_reduce(span, image);
            }
            residue *out = vectors_at(part.matrices[g], line++);
            for (int j = 0; j < n; j++)
                if ((span->pivot[j] != NULL) == is_sub)
                    *out++ = image[j];
        }
    }
    return part;
}

/* Goes on with both parts, if the submodule is proper. Returns whether it is. */
static bool split(meataxe *x, const padded_module *m, echelon *span, bool is_transposed)
{
    if (span->dimension == m->dimension)
        return false;
    echelon_finish(span);
    for (int is_sub = 0; is_sub < 2; is_sub++) {
        padded_module part = section(x, m, span, is_sub);
        if (is_transposed)
            part = transpose_module(x->scratch, &part);
        chop(x, &part);
    }
    return true;
}

static void keep_irreducible(meataxe *x, const padded_module *m)
{
    int d = m->dimension;
    if (d > x->bound)
        return;
    module factor = module_new(x->kept, m->f, d, m->generators);
    for (int g = 0; g < m->generators; g++)
        for (int i = 0; i < d; i++)
            vector_copy(module_matrix(&factor, g) + i * d, vectors_at(m->matrices[g], i), d);
    module_list_add(x->kept, x->factors, factor);
}

/* Returns whether this element of the algebra settled the module. */
static bool try_element(meataxe *x, const padded_module *m, vectors theta, int reach)
{
    polynomial f = least_factor(x, m->f, theta, reach < x->bound ? reach : x->bound);
    if (f.degree > x->bound)
        return true; /* a small factor of the module would give one of the polynomial */
    if (f.degree > reach)
        return false;
    vectors singular = evaluate(x, m->f, &f, theta);
    int nullity;
    echelon span = spin_solution(x, &nullity, m, transpose(x->scratch, singular));
    if (split(x, m, &span, false))
        return true;
    padded_module dual = transpose_module(x->scratch, m);
    span = spin_solution(x, &nullity, &dual, singular);
    if (split(x, &dual, &span, true))
        return true;
    if (nullity == f.degree) /* Norton's test */
        keep_irreducible(x, m);
    return nullity == f.degree;
}

/* The recursion is no deeper than the dimension. */
static void chop(meataxe *x, const padded_module *m)
{
    if (m->dimension == 1) {
        keep_irreducible(x, m);
        return;
    }
    arena_block *mark = x->scratch->top;
    vectors theta = random_combination(x, m);
    arena_block *round = x->scratch->top;
    int reach = 1;
    for (uint64_t trials = m->f.p; (trials *= m->f.p) <= FIRST_TRIALS;)
        reach++;
    for (int tried = 1; !try_element(x, m, theta, reach); tried++) {
        reach += tried % ELEMENTS_PER_DEGREE == 0 && reach < MAX_DEGREE;
        vectors next = random_combination(x, m);
        add_product(x, m->f, next, theta, random_combination(x, m));
        vector_copy(theta.entries, next.entries, next.count * next.width);
        arena_release(x->scratch, round);
    }
    arena_release(x->scratch, mark);
}

void meataxe_factors(arena *a, module_list *factors, const module *m, int bound)
{
    meataxe x = {a, arena_scratch(a), factors, bound};
    arena_block *mark = x.scratch->top;
    int d = m->dimension;
    padded_module padded = padded_module_new(x.scratch, m->f, d, m->generators);
    for (int g = 0; g < m->generators; g++)
        for (int i = 0; i < d; i++)
            vector_copy(vectors_at(padded.matrices[g], i), module_matrix(m, g) + i * d, d);
    chop(&x, &padded);
    arena_release(x.scratch, mark);
}

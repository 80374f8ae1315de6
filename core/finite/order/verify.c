/* Proving that H, the group of the next level, is the whole stabilizer of this level's base point
 * in its group G. The method is Sims's; see Seress, section 8.2.
 *
 * For the root r of each orbit of H, take t(r) that leads from the base to r. If t(r) conjugates
 * the stabilizer of r in H into H, each point r^h has a coset H t(r) h of its own. It is enough
 * that some z, which generate G with H, permute those cosets. If K and K^z lie in H, z need be
 * tried at only one point in each orbit of K.
 *
 * Most products are compared with elements of H only on a set T of test points: all images under H
 * of the base points, of their images under each z, and of a point in each orbit of G. That proves
 * the stabilizer to be H N, where N fixes T. But then N is the stabilizer of the base points, so
 * each z normalizes it; and a normal subgroup that fixes a point in each orbit is trivial. */
#include "core/finite/order/chain.h"

#include <stdlib.h>

enum {
    LARGE_ORBIT = 256,    /* from here on the affine case is worth looking for */
    USELESS_IN_A_ROW = 2, /* elements of K that join no orbits */
    CHAIN_COST = 16       /* of a stabilizer's chain, in sifts on all points for each level */
};

typedef struct {
    size_t size;
    size_t first; /* in the forest's points */
} suborbit;

/* The chain's levels move when it grows, so the work ends as soon as a sift fails. */
typedef struct {
    chain *c;
    chain_work *work;
    size_t next;        /* H's level */
    const forest *tree; /* of G's orbit */
    buffer generators;  /* H's, borrowed */
    forest suborbits;   /* H's orbits within G's */
    buffer by_size;     /* a suborbit for each */
    buffer extra;       /* the z */
    forest tests;       /* T */
    point *parts;       /* a partition */
    buffer product, owned;
} verifier;

static point base_of(const chain *c, size_t level)
{
    return c->levels[level].orbit.points[0];
}

/* Appends the inverse of v's coset representative. */
static void add_return(verifier *s, point v)
{
    forest_climb(&s->product, s->tree, forest_climb(&s->product, &s->suborbits, v));
}

/* Starts the product with v's coset representative. */
static void start_at(verifier *s, point v)
{
    buffer_reset(&s->product);
    add_return(s, v);
    factors_invert(&s->product, 0);
}

/* Whether z takes v's coset to that of its image. */
static bool follows(verifier *s, point v, factor z, const point *points, size_t count)
{
    start_at(s, v);
    factors_add(&s->product, z);
    add_return(s, z.image[v]);
    return chain_sift(s->c, s->next, &s->product, points, count);
}

static bool follows_on_tests(verifier *s, point v, factor z)
{
    return follows(s, v, z, s->tests.points, s->tests.size);
}

/* Joins each point of a list with its image. Returns whether that changed the partition. */
static bool join_images(point *parts, factor g, const point *points, size_t count)
{
    bool changed = false;
    for (size_t k = 0; k < count; k++)
        changed |= partition_join(parts, points[k], g.image[points[k]]);
    return changed;
}

static bool keeps_orbit(verifier *s)
{
    for (size_t i = 0; i < factors_count(&s->generators); i++) {
        factor h = factors_at(&s->generators, i);
        for (size_t k = 0; k < s->tree->size; k++) {
            if (s->tree->edges[h.image[s->tree->points[k]]] != FOREST_OUTSIDE)
                continue;
            factors_add(&s->product, h);
            chain_add_generator(s->c, s->next - 1, &s->product);
            return false;
        }
    }
    return true;
}

static int compare_sizes(const void *a, const void *b)
{
    const suborbit *p = a;
    const suborbit *q = b;
    return (p->size != q->size ? p->size < q->size : p->first < q->first) ? -1 : 1;
}

/* The next base point is made a root, since its stabilizer is known. */
static bool find_suborbits(verifier *s)
{
    buffer seeds = {0};
    point next = base_of(s->c, s->next < s->c->count ? s->next : s->next - 1);
    buffer_add(&seeds, &next, s->tree->edges[next] == FOREST_OUTSIDE ? 0 : sizeof next);
    buffer_add(&seeds, s->tree->points, s->tree->size * sizeof next);
    bool ok = !seeds.failed && forest_grow(&s->suborbits, &s->generators, (point *)seeds.data,
                                           seeds.size / sizeof next);
    buffer_clear(&seeds);
    for (suborbit o = {0}; ok && o.first < s->suborbits.size; o.first += o.size) {
        o.size = forest_orbit_size(&s->suborbits, o.first);
        buffer_add(&s->by_size, &o, sizeof o);
    }
    if (!chain_ok(s->work, ok && !s->by_size.failed))
        return false;
    qsort(s->by_size.data, s->by_size.size / sizeof(suborbit), sizeof(suborbit), compare_sizes);
    return true;
}

/* Takes as z the way back from the smallest suborbits, where K is largest, until they and H join
 * the orbit. Leaves the partition as G's orbits. */
static bool choose_extra(verifier *s)
{
    size_t n = s->work->degree;
    point base = s->tree->points[0];
    points_in_order(s->parts, n);
    for (size_t i = 0; i < factors_count(&s->generators); i++)
        join_images(s->parts, factors_at(&s->generators, i), s->work->all, n);
    for (size_t i = 0; i < s->by_size.size / sizeof(suborbit); i++) {
        point root = s->suborbits.points[((suborbit *)s->by_size.data)[i].first];
        if (partition_find(s->parts, root) == partition_find(s->parts, base))
            continue;
        buffer_reset(&s->product);
        forest_climb(&s->product, s->tree, root);
        if (!chain_ok(s->work, factors_multiply(&s->extra, &s->product, n)))
            return false;
        join_images(s->parts, factors_at(&s->extra, factors_count(&s->extra) - 1), s->work->all, n);
    }
    return true;
}

static bool extra_generate(verifier *s)
{
    buffer both = {0};
    forest tree = {s->work->degree};
    buffer_add(&both, s->extra.data, s->extra.size);
    buffer_add(&both, s->generators.data, s->generators.size);
    bool held = chain_ok(s->work, forest_grow(&tree, &both, s->tree->points, 1)) &&
                chain_divide(s->c, s->next - 1, &tree);
    forest_clear(&tree);
    buffer_clear(&both);
    return held;
}

static bool choose_tests(verifier *s)
{
    buffer seeds = {0};
    for (size_t level = s->next - 1; level < s->c->count; level++) {
        point base = base_of(s->c, level);
        buffer_add(&seeds, &base, sizeof base);
        for (size_t i = 0; i < factors_count(&s->extra); i++)
            buffer_add(&seeds, &factors_at(&s->extra, i).image[base], sizeof base);
    }
    /* A root with another point below it stands for an orbit that is not a fixed point. */
    for (point v = 0; (size_t)v < s->work->degree; v++)
        s->work->spare[v] = 0;
    for (point v = 0; (size_t)v < s->work->degree; v++) {
        point root = partition_find(s->parts, v);
        if (root != v && !s->work->spare[root]++)
            buffer_add(&seeds, &root, sizeof root);
    }
    bool ok = !seeds.failed && forest_grow(&s->tests, &s->generators, (point *)seeds.data,
                                           seeds.size / sizeof(point));
    buffer_clear(&seeds);
    return chain_ok(s->work, ok);
}

/* Makes the product a uniform element of H that fixes a root. */
static void random_stabilizer(verifier *s, point root)
{
    buffer_reset(&s->product);
    chain_random(&s->product, s->c, s->next);
    forest_climb(&s->product, &s->suborbits, factors_image(&s->product, root));
}

static bool all_follow(verifier *s, const point *points, size_t count, const buffer *generators)
{
    bool held = chain_ok(s->work, !generators->failed);
    for (size_t i = 0; held && i < factors_count(generators); i++)
        for (size_t k = 0; held && k < count; k++)
            held = follows_on_tests(s, points[k], factors_at(generators, i));
    return held;
}

/* The stabilizer of the root comes from Schreier's lemma, or else from a chain of its own, which is
 * complete once it has the order that the stabilizer is known to have. */
static bool has_cosets(verifier *s, suborbit o, const mpz_t order)
{
    const point *points = s->suborbits.points + o.first;
    if (points[0] == s->tree->points[0] || mpz_cmp_ui(order, o.size) == 0)
        return true;
    bool known = points[0] == base_of(s->c, s->next);
    if (!known && (uint64_t)o.size * s->tests.size <= CHAIN_COST * (uint64_t)s->work->degree)
        return all_follow(s, points, o.size, &s->generators);
    chain stabilizer = {s->work};
    mpz_t found;
    mpz_init_set_ui(found, o.size);
    while (!known && !s->work->status && mpz_cmp(found, order) < 0) {
        random_stabilizer(s, points[0]);
        chain_sift_fully(&stabilizer, 0, &s->product);
        chain_order(found, &stabilizer, 0);
        mpz_mul_ui(found, found, o.size);
    }
    buffer generators = {0};
    chain_generators(&generators, known ? s->c : &stabilizer, known ? s->next + 1 : 0);
    bool held = all_follow(s, points, 1, &generators);
    buffer_clear(&generators);
    chain_clear(&stabilizer);
    mpz_clear(found);
    return held;
}

static bool have_cosets(verifier *s)
{
    mpz_t order;
    mpz_init(order);
    chain_order(order, s->c, s->next);
    bool held = true;
    for (size_t i = 0; held && i < s->by_size.size / sizeof(suborbit); i++)
        held = has_cosets(s, ((suborbit *)s->by_size.data)[i], order);
    mpz_clear(order);
    return held;
}

/* K is made of elements that fix the root that z takes to the base. */
static bool permutes_cosets(verifier *s, factor z)
{
    const forest *tree = s->tree;
    point root = z.inverse[tree->points[0]];
    points_in_order(s->parts, s->work->degree);
    for (int useless = 0; s->next < s->c->count && useless < USELESS_IN_A_ROW;) {
        random_stabilizer(s, root);
        factors_free(&s->owned);
        if (!chain_ok(s->work, factors_multiply(&s->owned, &s->product, s->work->degree)))
            return false;
        factor k = factors_at(&s->owned, 0);
        useless = join_images(s->parts, k, tree->points, tree->size) ? 0 : useless + 1;
        if (!useless && !follows(s, root, k, s->work->all, s->work->degree))
            return false;
    }
    for (size_t i = 0; i < tree->size; i++)
        if (s->parts[tree->points[i]] == tree->points[i] &&
            !follows_on_tests(s, tree->points[i], z))
            return false;
    return true;
}

/* With a known base, each of Schreier's generators costs so little that all are tried. */
static bool verify_on_base(verifier *s)
{
    buffer_reset(&s->generators);
    chain_generators(&s->generators, s->c, s->next - 1);
    bool held = chain_ok(s->work, !s->generators.failed);
    for (size_t k = 0; held && k < s->tree->size; k++) {
        for (size_t i = 0; held && i < factors_count(&s->generators); i++) {
            factor g = factors_at(&s->generators, i);
            forest_climb(&s->product, s->tree, s->tree->points[k]);
            factors_invert(&s->product, 0);
            factors_add(&s->product, g);
            forest_climb(&s->product, s->tree, g.image[s->tree->points[k]]);
            held = chain_sift(s->c, s->next, &s->product, s->work->all, s->work->base_length);
        }
    }
    return held;
}

static bool verify(verifier *s)
{
    chain_generators(&s->generators, s->c, s->next);
    if (!chain_ok(s->work, s->parts && !s->generators.failed) || !keeps_orbit(s))
        return false;
    if (s->work->base_length)
        return verify_on_base(s);
    size_t unproved = s->c->unproved;
    if (s->tree->size >= LARGE_ORBIT && s->next < s->c->count &&
        chain_verify_affine(s->c, s->next - 1))
        return true;
    bool held = !s->work->status && s->c->unproved == unproved && find_suborbits(s) &&
                choose_extra(s) && extra_generate(s) && choose_tests(s) && have_cosets(s);
    for (size_t i = 0; held && i < factors_count(&s->extra); i++)
        held = permutes_cosets(s, factors_at(&s->extra, i));
    return held;
}

bool chain_verify(chain *c, size_t level)
{
    size_t n = c->work->degree;
    verifier s = {c, c->work, level + 1, &c->levels[level].orbit, .suborbits = {n}, .tests = {n}};
    s.parts = malloc(n * sizeof *s.parts);
    bool held = verify(&s);
    buffer_clear(&s.generators);
    forest_clear(&s.suborbits);
    buffer_clear(&s.by_size);
    factors_free(&s.extra);
    forest_clear(&s.tests);
    free(s.parts);
    buffer_clear(&s.product);
    factors_free(&s.owned);
    return held;
}

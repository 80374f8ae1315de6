/* The groups of Lie type, on the orbit of a point of projective space. Matrices act on rows. A
 * group with a graph automorphism acts on a second copy of the points through that automorphism. */
#include "core/finite/galois.h"
#include "core/finite/targets/definition.h"

#include <stdlib.h>

enum { MOST_DIMENSION = 4, MOST_MAPS = 160 };

typedef struct {
    int x[MOST_DIMENSION];
} row;

/* The matrix, after raising each coordinate to the power p if `is_twisted`. */
typedef struct {
    int m[MOST_DIMENSION][MOST_DIMENSION];
    bool is_twisted, is_outer;
} semilinear;

typedef struct space {
    galois_field f;
    int dimension;
    int scalars; /* rows are taken modulo the powers of w^scalars */
    row start;
    int count;
    semilinear maps[MOST_MAPS];
    semilinear (*graph)(const struct space *s, const semilinear *g);
    bool graph_twists; /* the graph automorphism's square is the field's, and not the identity */
} space;

static semilinear *add_identity(space *s, bool is_outer)
{
    semilinear *g = &s->maps[s->count++];
    *g = (semilinear){.is_outer = is_outer};
    for (int i = 0; i < s->dimension; i++)
        g->m[i][i] = 1;
    return g;
}

/* The entries are powers of w, with these exponents. */
static void add_diagonal(space *s, bool is_outer, row exponents)
{
    semilinear *g = add_identity(s, is_outer);
    for (int i = 0; i < s->dimension; i++)
        g->m[i][i] = s->f.power[(exponents.x[i] + s->f.q - 1) % (s->f.q - 1)];
}

/* v -> v + (v . form) u. */
static void add_transvection(space *s, row form, row u)
{
    semilinear *g = add_identity(s, false);
    for (int i = 0; i < s->dimension; i++)
        for (int j = 0; j < s->dimension; j++)
            g->m[i][j] = galois_add(&s->f, g->m[i][j], galois_multiply(&s->f, form.x[i], u.x[j]));
}

static row row_of(const space *s, int code)
{
    row v = {0};
    for (int i = s->dimension - 1; i >= 0; i--, code /= s->f.q)
        v.x[i] = code % s->f.q;
    return v;
}

/* That of the row's multiple whose first entry that is not 0 has the least logarithm. */
static int code_of(const space *s, row v)
{
    int code = 0;
    for (int i = 0, scale = 0; i < s->dimension; i++) {
        if (!scale && v.x[i])
            scale = s->f.power[s->f.logarithm[v.x[i]] / s->scalars * s->scalars];
        code = code * s->f.q + galois_divide(&s->f, v.x[i], scale);
    }
    return code;
}

static int image_of(const space *s, const semilinear *g, int code)
{
    row v = row_of(s, code);
    row image = {0};
    for (int i = 0; i < s->dimension; i++) {
        int x = g->is_twisted ? galois_raise(&s->f, v.x[i], s->f.p) : v.x[i];
        for (int j = 0; j < s->dimension; j++)
            image.x[j] = galois_add(&s->f, image.x[j], galois_multiply(&s->f, x, g->m[i][j]));
    }
    return code_of(s, image);
}

/* The matrix of the 2 by 2 minors on some pairs of coordinates. */
static semilinear minors(const space *s, const semilinear *g, const int pairs[][2])
{
    semilinear result = *g;
    for (int i = 0; i < s->dimension; i++) {
        const int *a = g->m[pairs[i][0]];
        const int *b = g->m[pairs[i][1]];
        for (int j = 0; j < s->dimension; j++)
            result.m[i][j] =
                galois_subtract(&s->f, galois_multiply(&s->f, a[pairs[j][0]], b[pairs[j][1]]),
                                galois_multiply(&s->f, a[pairs[j][1]], b[pairs[j][0]]));
    }
    return result;
}

static semilinear on_lines(const space *s, const semilinear *g)
{
    return minors(s, g, (const int[][2]){{1, 2}, {2, 0}, {0, 1}, {0, 0}});
}

static semilinear on_isotropic_lines(const space *s, const semilinear *g)
{
    return minors(s, g, (const int[][2]){{0, 1}, {0, 2}, {1, 3}, {2, 3}});
}

static void linear(space *s, target_family family)
{
    for (int i = 0; i < s->dimension; i++) {
        add_identity(s, false)->m[i][(i + 1) % s->dimension] = 1;
        add_identity(s, false)->m[i][(i + 1) % s->dimension] = s->f.power[1];
    }
    add_diagonal(s, false, (row){{1, -1}});
    add_diagonal(s, family != TARGET_PGL2, (row){{1}});
    s->graph = family == TARGET_PSL3 ? on_lines : NULL;
    if (family == TARGET_SL2)
        s->scalars = (s->f.q - 1) & (1 - s->f.q);
}

/* For the form that sums x y^q. The transvections are v + c (v, u) u, where u is isotropic and
 * c + c^q = 0. */
static void unitary(space *s, int q)
{
    const galois_field *f = &s->f;
    int c = q % 2 ? f->power[(q + 1) / 2] : 1;
    for (int code = 1; code < f->q * f->q * f->q; code++) {
        row u = row_of(s, code);
        row form = {0};
        int norm = 0;
        for (int i = 0; i < 3; i++) {
            form.x[i] = galois_multiply(f, c, galois_raise(f, u.x[i], q));
            norm = galois_add(f, norm, galois_raise(f, u.x[i], q + 1));
        }
        if (!norm && code_of(s, u) == code)
            add_transvection(s, form, s->start = u);
    }
    add_diagonal(s, true, (row){{q - 1}});
}

/* For the form x0 y3 + x1 y2 - x2 y1 - x3 y0. */
static void symplectic(space *s)
{
    const galois_field *f = &s->f;
    for (int code = 1; code < f->q * f->q * f->q * f->q; code++) {
        row u = row_of(s, code);
        row form = {{u.x[3], u.x[2], galois_negate(f, u.x[1]), galois_negate(f, u.x[0])}};
        if (code_of(s, u) == code)
            add_transvection(s, form, u);
    }
    s->graph_twists = f->p == 2;
    s->graph = s->graph_twists ? on_isotropic_lines : NULL;
    if (!s->graph)
        add_diagonal(s, true, (row){{1, 1}});
}

/* Sz(8), on Tits's ovoid: (0, 0, 0, 1) and the points (1, x, y, xy + x^6 + y^4). */
static void suzuki(space *s)
{
    s->maps[s->count++] = (semilinear){{{1, 1, 0, 1}, {0, 1, 1, 1}, {0, 0, 1, 1}, {0, 0, 0, 1}}};
    s->maps[s->count++] = (semilinear){{{0, 0, 0, 1}, {0, 0, 1, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}}};
    add_diagonal(s, false, (row){{0, 1, 5, 6}});
}

/* Lists the codes of the orbit in order, and sets the place of each. Returns how many. */
static size_t list_orbit(point *codes, point *place, size_t size, const space *s)
{
    size_t count = 1;
    place[codes[0] = code_of(s, s->start)] = 1;
    for (size_t k = 0; k < count; k++) {
        for (int i = 0; i < s->count; i++) {
            int code = image_of(s, &s->maps[i], codes[k]);
            if (!place[code])
                place[codes[count++] = code] = 1;
        }
    }
    for (point code = 0, k = 0; (size_t)code < size; code++)
        if (place[code])
            codes[place[code] = k++] = code;
    return count;
}

static void write_permutations(definition *d, const space *s, const point *codes,
                               const point *place)
{
    size_t n = d->shown;
    for (const semilinear *map = s->maps; map < s->maps + s->count; map++) {
        point *g = definition_add(d, map->is_outer ? &d->outer : &d->inner);
        semilinear other = s->graph ? s->graph(s, map) : *map;
        for (size_t v = 0; g && v < d->degree; v++)
            g[v] = v < n ? place[image_of(s, map, codes[v])]
                         : (point)n + place[image_of(s, &other, codes[v - n])];
    }
    point *swap = s->graph ? definition_add(d, &d->outer) : NULL;
    const semilinear *twist = &s->maps[s->count - 1];
    for (size_t v = 0; swap && v < n; v++) {
        swap[v] = (point)n + (s->graph_twists ? place[image_of(s, twist, codes[v])] : (point)v);
        swap[n + v] = (point)v;
    }
}

void definition_of_matrices(definition *d, target_family family, int q)
{
    space s = {.dimension = family >= TARGET_PSP4   ? 4
                            : family >= TARGET_PSL3 ? 3
                                                    : 2,
               .scalars = 1,
               .start = {{1}}};
    galois_init(&s.f, family == TARGET_PSU3 ? q * q : q);
    if (family == TARGET_PSU3)
        unitary(&s, q);
    else if (family == TARGET_PSP4)
        symplectic(&s);
    else if (family == TARGET_SUZUKI)
        suzuki(&s);
    else
        linear(&s, family);
    add_identity(&s, true)->is_twisted = true;
    size_t size = 1;
    for (int i = 0; i < s.dimension; i++)
        size *= (size_t)s.f.q;
    point *codes = calloc(2 * size, sizeof *codes);
    d->shown = codes ? list_orbit(codes, codes + size, size, &s) : 1;
    d->degree = s.graph ? 2 * d->shown : d->shown;
    d->has_outer = family != TARGET_SL2;
    d->inner.failed = !codes;
    if (codes)
        write_permutations(d, &s, codes, codes + size);
    free(codes);
}

#include "core/search/traces/equations.h"

#include "core/base/scratch.h"
#include "core/word/cyclic.h"

typedef struct {
    uint16_t logarithm, y_power, z_power;
} term;

/* z comes in where a follows b. */
static bool raises_z(const trace_relator *r, size_t i)
{
    return i && r->root[i % r->length] < 2 && r->root[(i - 1) % r->length] >= 2;
}

trace_relator trace_relator_of(const letter *word, size_t length)
{
    trace_relator r = {word, word_root(word, length)};
    r.power = length / r.length;
    for (size_t i = 0; i < length; i++) {
        r.a_letters += word[i] < 2;
        r.z_degree += raises_z(&r, i);
    }
    r.y_degree = length - r.a_letters;
    return r;
}

/* The coefficient of y^i z^j is cells[j * width + i], and zeros lie before each row and column.
 * Each letter b brings in at most one y or z. */
static void multiply_out(combination *cells, size_t width, const trace_relator *r,
                         const matrix_pair *p)
{
    cells[0].of[0] = 1;
    for (size_t k = 0, degree = 0, z_degree = 0; k < r->length * r->power; k++) {
        letter l = r->root[k % r->length];
        degree += l >= 2;
        z_degree += raises_z(r, k);
        for (size_t j = z_degree + 1; j-- > 0;) {
            for (size_t i = degree - j + 1; i-- > 0;) {
                combination *m = cells + j * width + i;
                *m = algebra_step(p, l, *m, *(m - 1), *(m - width));
            }
        }
    }
}

bool trace_relator_expand(trace_relator *r, const matrix_pair *p, buffer *scratch)
{
    size_t width = r->y_degree + 2;
    combination *cells = scratch_zeros(scratch, (r->z_degree + 2) * width, sizeof *cells);
    if (!cells)
        return false;
    cells += width + 1;
    multiply_out(cells, width, r, p);
    r->is_expanded = true;
    for (int e = 0; e < TRACE_EQUATIONS; e++) {
        buffer_reset(&r->terms[e]);
        for (size_t i = 0; i <= r->y_degree; i++) {
            for (size_t j = 0; j <= r->z_degree; j++) {
                scalar c = cells[j * width + i].of[e + 1];
                term t = {p->f->logarithm[c], (uint16_t)i, (uint16_t)j};
                if (c)
                    buffer_push(&r->terms[e], &t, sizeof t);
            }
        }
        r->is_expanded &= !r->terms[e].failed;
    }
    return r->is_expanded;
}

static void trim(z_polynomial *g)
{
    while (g->degree >= 0 && !g->of[g->degree])
        g->degree--;
}

/* Euclid's algorithm uses both up, and returns the one that holds the divisor. */
static z_polynomial *common_divisor(const scalar_field *f, z_polynomial *g, z_polynomial *h)
{
    while (h->degree > 0) {
        scalar scale = scalar_negate(f, scalar_invert(f, h->of[h->degree]));
        for (; g->degree >= h->degree; g->degree--) {
            const scalar *times =
                f->power + f->logarithm[scalar_multiply(f, scale, g->of[g->degree])];
            scalar *low = g->of + g->degree - h->degree;
            for (int i = 0; i < h->degree; i++)
                low[i] = scalar_add(f, low[i], times[f->logarithm[h->of[i]]]);
        }
        trim(g);
        z_polynomial *rest = g;
        g = h;
        h = rest;
    }
    return h->degree < 0 ? g : h;
}

void trace_relator_narrow(z_polynomial *common, const trace_relator *r, const scalar_field *f,
                          const uint16_t *y_powers)
{
    for (int e = 0; e < TRACE_EQUATIONS && common->degree != 0; e++) {
        z_polynomial g;
        g.degree = (int)r->z_degree;
        memset(g.of, 0, (r->z_degree + 1) * sizeof *g.of);
        const term *terms = (const term *)(const void *)r->terms[e].data;
        for (size_t k = 0; k < r->terms[e].size / sizeof *terms; k++) {
            term t = terms[k];
            g.of[t.z_power] =
                scalar_add(f, g.of[t.z_power], f->power[t.logarithm + y_powers[t.y_power]]);
        }
        trim(&g);
        if (common_divisor(f, common, &g) == &g) {
            common->degree = g.degree;
            memcpy(common->of, g.of, (size_t)(g.degree + 1) * sizeof *g.of);
        }
    }
}

void trace_relator_clear(trace_relator *r)
{
    for (int e = 0; e < TRACE_EQUATIONS; e++)
        buffer_clear(&r->terms[e]);
}

#include "core/linear/sparse/solver.h"

#include <stdlib.h>
#include <string.h>

enum { STRIP_COLUMNS = 32 };

static int32_t diagonal(const triangle *t, size_t i)
{
    const row_term *term = t->a->terms + t->a->starts[t->rows[i]];
    while (term->column != t->columns[i])
        term++;
    return term->value;
}

int32_t solver_prime_before(const triangle *t, int32_t p)
{
    for (bool divides = true; divides;) {
        p = prime_before(p < PRIME_FAST_LIMIT ? p : PRIME_FAST_LIMIT);
        divides = false;
        for (size_t i = 0; i < t->side; i++)
            divides |= !prime_reduce(prime_field_of(p), diagonal(t, i));
    }
    return p;
}

/* With no field, the rows stay as they are. */
static bool arrange(sparse_rows *out, const triangle *t, const prime_field *f, computation *c)
{
    const sparse_rows *a = t->a;
    rows_clear(out);
    uint32_t *place = computation_array(c, a->columns, sizeof *place);
    bool ok = place && rows_init(out, a->count, a->columns, rows_terms(a) + a->count, c);
    for (size_t j = 0; ok && j < a->columns; j++)
        place[t->columns[j]] = (uint32_t)j;
    for (size_t i = 0, size = 0; ok && i < a->count; i++) {
        bool is_solved = f && i < t->side;
        int32_t scale = !f          ? 1
                        : is_solved ? -prime_inverse(*f, prime_reduce(*f, diagonal(t, i)))
                                    : -1;
        out->terms[size++].value = scale;
        for (const row_term *term = rows_first(a, t->rows[i]); term < rows_end(a, t->rows[i]);
             term++) {
            out->terms[size] = (row_term){f ? prime_multiply(*f, scale, term->value) : term->value,
                                          place[term->column]};
            size += !is_solved || place[term->column] != i;
        }
        out->starts[i + 1] = size;
    }
    free(place);
    return ok;
}

bool solver_integer_rows(sparse_rows *out, const triangle *t, computation *c)
{
    *out = (sparse_rows){0};
    return arrange(out, t, NULL, c);
}

/* Sets `out` by as many rows as it has, from `first` on. */
static bool apply(const solver *s, const prime_matrix *out, size_t first, const prime_matrix *x,
                  combine_mode mode, computation *c)
{
    sparse_rows part = rows_part(&s->rows, first, out->rows);
    prime_loops_best()->combine(s->f, out, &part, x, mode);
    return computation_goes_on(c, (double)rows_terms(&part) * (double)(out->columns + 16) / 16);
}

static void raise_bounds(int32_t *bounds, const prime_matrix *m)
{
    for (size_t i = 0; i < m->rows; i++) {
        const int32_t *row = prime_matrix_row(m, i);
        int32_t bound = bounds[i];
        for (size_t k = 0; k < STRIP_COLUMNS; k++)
            bound |= row[k] < 0 ? -row[k] : row[k];
        bounds[i] = bound;
    }
}

/* Makes `out` minus a part of the remainder: `rows` of the matrix's rows from `first` on, times the
 * first vectors of the kernel of e. With no e, those are the unit vectors. */
static bool fill(prime_matrix *out, const solver *s, size_t first, size_t rows, size_t columns,
                 const prime_echelon *e, int32_t *bounds, computation *c)
{
    const triangle *t = s->t;
    size_t solved = e ? e->rank : 0;
    prime_matrix x = {0};
    bool ok = prime_matrix_init(out, rows, columns, c) &&
              prime_matrix_init(&x, t->a->columns, STRIP_COLUMNS, c);
    for (size_t j = 0; ok && rows && j < columns; j += STRIP_COLUMNS) {
        x.columns = columns - j < STRIP_COLUMNS ? columns - j : STRIP_COLUMNS;
        memset(prime_matrix_row(&x, t->side), 0, (x.rows - t->side) * x.stride * sizeof(int32_t));
        for (size_t i = 0; i < solved; i++)
            memcpy(prime_matrix_row(&x, t->side + i), prime_matrix_row(&e->m, i) + solved + j,
                   x.columns * sizeof(int32_t));
        for (size_t k = 0; k < x.columns; k++)
            prime_matrix_row(&x, t->side + solved + j + k)[k] = e ? -1 : 1;
        prime_matrix top = prime_matrix_rows(&x, 0, t->side);
        prime_matrix strip = {out->entries + j, rows, x.columns, out->stride};
        ok = apply(s, &top, 0, &x, COMBINE_ANEW, c) && apply(s, &strip, first, &x, COMBINE_ANEW, c);
        if (bounds)
            raise_bounds(bounds, &x);
    }
    prime_matrix_clear(&x);
    return ok;
}

/* Puts `items` in the order of `places`, which that uses up. */
static void reorder(uint32_t *items, uint32_t *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        places[i] = items[places[i]];
    memcpy(items, places, count * sizeof *items);
}

/* Reduces s->remainder, and makes the triangle's order agree. */
static bool reduce(solver *s, computation *c)
{
    prime_echelon_clear(&s->echelon);
    if (!prime_echelon_init(&s->echelon, s->f, &s->remainder, c))
        return false;
    reorder(s->t->rows + s->t->side, s->echelon.rows, s->remainder.rows);
    reorder(s->t->columns + s->t->side, s->echelon.columns, s->remainder.columns);
    s->t->rank = s->t->side + s->echelon.rank;
    return arrange(&s->rows, s->t, &s->f, c);
}

double solver_cost(const triangle *t, size_t side)
{
    double n = (double)side;
    return n * n * (n + 250) / 96 + (n / 10 + 10) * (double)(rows_terms(t->a) + t->a->count);
}

/* Once there are a few more rows than columns, the others matter only on the kernel of those, which
 * is far narrower. Returns how many rows it took. */
static size_t reduce_first_rows(solver *s, size_t rows, size_t columns, computation *c)
{
    const triangle *t = s->t;
    size_t width = columns - t->side;
    size_t taken = rows - t->side > 2 * width + 16 ? width + width / 4 + 16 : rows - t->side;
    computation_begin(c, "elimination", solver_cost(t, width));
    (void)(arrange(&s->rows, t, &s->f, c) &&
           fill(&s->remainder, s, t->side, taken, width, NULL, NULL, c) && reduce(s, c));
    return t->side + taken;
}

bool solver_eliminate(prime_matrix *rest, solver *s, size_t rows, size_t columns, computation *c)
{
    const triangle *t = s->t;
    *rest = (prime_matrix){0};
    reduce_first_rows(s, rows, columns, c);
    return !c->status &&
           fill(rest, s, t->rank, rows - t->rank, columns - t->rank, &s->echelon, NULL, c);
}

bool solver_find_rank(solver *s, computation *c)
{
    triangle *t = s->t;
    size_t first = reduce_first_rows(s, t->a->count, t->a->columns, c);
    if (c->status || first == t->a->count)
        return !c->status;
    prime_matrix m = {0};
    prime_echelon e = {0};
    bool ok =
        fill(&m, s, first, t->a->count - first, t->a->columns - t->rank, &s->echelon, NULL, c) &&
        prime_echelon_init(&e, s->f, &m, c);
    if (ok && e.rank) {
        reorder(t->rows + first, e.rows, m.rows);
        reorder(t->columns + t->rank, e.columns, m.columns);
    }
    for (size_t i = 0; ok && i < e.rank; i++) {
        uint32_t row = t->rows[first + i];
        t->rows[first + i] = t->rows[t->rank];
        t->rows[t->rank++] = row;
    }
    prime_echelon_clear(&e);
    prime_matrix_clear(&m);
    return ok;
}

bool solver_fill_square(solver *s, int32_t *bounds, computation *c)
{
    size_t side = s->t->rank - s->t->side;
    prime_matrix_clear(&s->remainder);
    return arrange(&s->rows, s->t, &s->f, c) &&
           fill(&s->remainder, s, s->t->side, side, side, NULL, bounds, c);
}

bool solver_factor(solver *s, computation *c)
{
    return s->t->side + s->echelon.rank == s->t->rank ||
           (solver_fill_square(s, NULL, c) && reduce(s, c));
}

/* Sets `out` to the rows of r from `first` on, and applies those of the matrix. */
static bool apply_onto(const solver *s, const prime_matrix *out, size_t first,
                       const prime_matrix *x, const prime_matrix *r, computation *c)
{
    memcpy(out->entries, prime_matrix_row(r, first), out->rows * r->stride * sizeof(int32_t));
    return apply(s, out, first, x, COMBINE_ONTO, c);
}

bool solver_solve(const solver *s, const prime_matrix *x, const prime_matrix *excess,
                  const prime_matrix *r, computation *c)
{
    const triangle *t = s->t;
    prime_matrix top = prime_matrix_rows(x, 0, t->side);
    prime_matrix middle = prime_matrix_rows(x, t->side, t->rank - t->side);
    prime_matrix wanted = {0};
    size_t entries = middle.rows * x->stride;
    memset(middle.entries, 0, entries * sizeof(int32_t));
    bool ok = prime_matrix_init(&wanted, middle.rows, x->columns, c) &&
              apply_onto(s, &top, 0, x, r, c) && apply_onto(s, &wanted, t->side, x, r, c) &&
              prime_echelon_solve(&s->echelon, &wanted, c);
    for (size_t k = 0; ok && k < entries; k++)
        middle.entries[k] = -wanted.entries[k];
    prime_matrix_clear(&wanted);
    return ok && apply_onto(s, &top, 0, x, r, c) && apply_onto(s, excess, t->rank, x, r, c);
}

void solver_clear(solver *s)
{
    rows_clear(&s->rows);
    prime_matrix_clear(&s->remainder);
    prime_echelon_clear(&s->echelon);
}

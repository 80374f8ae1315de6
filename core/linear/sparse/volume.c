/* X is the inverse of the Cholesky factor of the rows' inner products, with a little added to the
 * diagonal so that it exists. One round takes some 16 bits from the condition number, and rounds
 * are repeated (shifted CholeskyQR: Fukaya, Kannan, Nakatsukasa, Yamamoto and Yanagisawa, 2020). */
#include "core/linear/sparse/volume.h"

#include "core/linear/prime/loops.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BAND = 96, MOST_ROUNDS = 4 };

static const double shift = 0x1p-34;

typedef struct {
    real_matrix b;   /* the product of all the X so far and m, as computed */
    real_matrix x;   /* first the inner products, on and above the diagonal */
    double *lengths; /* of b's rows */
    double *errors;  /* bounds on how far each is from the true product's */
    double *spare;
    computation *c;
} rounds;

static double *at(const real_matrix *m, size_t i, size_t j)
{
    return m->entries + i * m->stride + j;
}

static real_matrix part(const real_matrix *m, size_t i, size_t j, size_t rows, size_t columns)
{
    return (real_matrix){at(m, i, j), rows, columns, m->stride};
}

static real_matrix zeroed(real_matrix m)
{
    for (size_t i = 0; i < m.rows; i++)
        memset(at(&m, i, 0), 0, m.columns * sizeof(double));
    return m;
}

static real_matrix spare(const rounds *r, size_t rows, size_t columns)
{
    return (real_matrix){r->spare, rows, columns, columns + PRIME_LANES};
}

static real_matrix transposed(real_matrix out, real_matrix m, double sign)
{
    for (size_t first = 0; first < m.rows; first += PRIME_LANES)
        for (size_t j = 0; j < m.columns; j++)
            for (size_t i = first; i < first + PRIME_LANES; i++)
                *at(&out, j, i) = sign * *at(&m, i, j);
    return out;
}

/* out -= a b. If `is_lower`, a is a lower triangle. */
static real_matrix subtract(const rounds *r, real_matrix out, real_matrix a, real_matrix b,
                            bool is_lower)
{
    for (size_t i = 0; i < out.rows; i += BAND) {
        size_t rows = out.rows - i < BAND ? out.rows - i : BAND;
        real_matrix to = part(&out, i, 0, rows, out.columns);
        real_matrix from = part(&a, i, 0, rows, is_lower ? i + rows : a.columns);
        if (computation_goes_on(r->c, (double)(rows * from.columns) * (double)out.columns / 32))
            prime_loops_best()->subtract_real_product(&to, &from, &b);
    }
    return out;
}

static void invert_small_factor(real_matrix m)
{
    for (size_t i = 0; i < m.rows; i++)
        memset(at(&m, i, 0), 0, i * sizeof(double));
    for (size_t i = 0; i < m.rows; i++) {
        double scale = 1 / sqrt(fabs(*at(&m, i, i)));
        *at(&m, i, i) = 1;
        for (size_t j = 0; j < m.rows; j++)
            *at(&m, i, j) *= scale;
        for (size_t k = i + 1; k < m.rows; k++)
            for (size_t j = 0; j < m.rows; j++)
                *at(&m, k, j) -= j <= i || j >= k ? *at(&m, i, k) * *at(&m, i, j) : 0;
        memset(at(&m, i, i + 1), 0, (m.rows - i - 1) * sizeof(double));
    }
}

/* Replaces a symmetric matrix by a lower triangle. The depth of the recursion is log2(rows). */
static void invert_factor(const rounds *r, real_matrix m)
{
    if (m.rows == PRIME_LANES)
        invert_small_factor(m);
    if (m.rows == PRIME_LANES || r->c->status)
        return;
    size_t a = prime_padded(m.rows / 2);
    size_t b = m.rows - a;
    real_matrix top = part(&m, 0, 0, a, a);
    real_matrix right = part(&m, 0, a, a, b);
    real_matrix left = part(&m, a, 0, b, a);
    real_matrix bottom = part(&m, a, a, b, b);
    invert_factor(r, top);
    real_matrix w = subtract(r, zeroed(spare(r, a, b)), top, right, true);
    invert_factor(r, subtract(r, bottom, transposed(left, w, 1), w, false));
    w = subtract(r, zeroed(spare(r, b, a)), left, top, false);
    subtract(r, zeroed(left), bottom, w, true);
    zeroed(right);
}

static void find_x(const rounds *r)
{
    size_t n = r->b.rows;
    for (size_t j = 0; j < n; j += BAND) {
        size_t count = n - j < BAND ? n - j : BAND;
        subtract(r, zeroed(part(&r->x, 0, j, j + count, count)), part(&r->b, 0, 0, j + count, n),
                 transposed(spare(r, n, count), part(&r->b, j, 0, count, n), -1), false);
    }
    for (size_t i = 0; i < n; i++)
        *at(&r->x, i, i) *= 1 + shift;
    invert_factor(r, r->x);
}

/* b = -x b. A sum of n products is out by at most n 2^-53 times the sum of their sizes, to first
 * order and in any order of summing (Higham, Accuracy and Stability, section 3.1). */
static void apply_x(const rounds *r)
{
    size_t n = r->b.rows;
    for (size_t end = n, count = 0; end > 0; end -= count) {
        count = end < BAND ? end : BAND;
        real_matrix rows = subtract(r, zeroed(spare(r, count, n)),
                                    part(&r->x, end - count, 0, count, end), r->b, false);
        for (size_t i = 0; i < count; i++)
            memcpy(at(&r->b, end - count + i, 0), at(&rows, i, 0), n * sizeof(double));
    }
    for (size_t i = 0; i < n; i++)
        r->errors[i] += (double)(n + 8) * 0x1p-53 * r->lengths[i];
    for (size_t i = n; i-- > 0;) {
        double error = 0;
        for (size_t j = 0; j <= i; j++)
            error += fabs(*at(&r->x, i, j)) * r->errors[j];
        r->errors[i] = error;
    }
}

/* Hadamard's bound. The hundredth of a bit covers the rounding of the bounds themselves. */
static double measure(const rounds *r)
{
    double bits = 0.01;
    for (size_t i = 0; i < r->b.rows; i++) {
        double squares[PRIME_LANES] = {0};
        for (const double *x = at(&r->b, i, 0); x < at(&r->b, i, r->b.rows); x += PRIME_LANES)
            for (size_t k = 0; k < PRIME_LANES; k++)
                squares[k] += x[k] * x[k];
        for (size_t k = 1; k < PRIME_LANES; k++)
            squares[0] += squares[k];
        r->lengths[i] = sqrt(squares[0]);
        bits += log2(r->lengths[i] + r->errors[i]);
    }
    return bits;
}

static void improve(double *bits, const rounds *r, double enough)
{
    double scale = 0; /* log2 of the determinant of all the X */
    double last = measure(r);
    for (int round = 0; round < MOST_ROUNDS && *bits >= enough; round++) {
        find_x(r);
        apply_x(r);
        for (size_t i = 0; i < r->b.rows; i++)
            scale += log2(fabs(*at(&r->x, i, i)));
        double now = measure(r) - scale;
        if (r->c->status || !isfinite(now) || now > last)
            return;
        *bits = fmin(*bits, last = now);
    }
}

bool volume_bound(double *bits, const prime_matrix *m, double enough, computation *c)
{
    size_t n = prime_padded(m->rows + !m->rows);
    size_t stride = n | PRIME_LANES;
    size_t spare_entries = (n / 2 + BAND) * (n / 2 + 2 * BAND);
    double *room = computation_array(c, 2 * n * stride + 2 * n + spare_entries, sizeof *room);
    if (!room)
        return false;
    double *vectors = room + 2 * n * stride;
    rounds r = {{room, n, n, stride},
                {room + n * stride, n, n, stride},
                vectors,
                vectors + n,
                vectors + 2 * n,
                c};
    for (size_t i = 0; i < n; i++) {
        *at(&r.b, i, i) = 1;
        for (size_t j = 0; i < m->rows && j < m->rows; j++)
            *at(&r.b, i, j) = prime_matrix_row(m, i)[j];
    }
    improve(bits, &r, enough);
    free(room);
    return !c->status;
}

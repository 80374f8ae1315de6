/* The text of prime_loops. The file that includes it defines `reals`, a vector of LANES doubles;
 * TILE_ROWS; and load, store, multiply_add and nearest. Modulo a prime every sum is an integer
 * below 2^53, so it makes no difference whether products and sums are fused. */
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

enum { TILE_VECTORS = 3, BLOCK_ROWS = 96, ROWS_AHEAD = 8, HALF = 1 << 16 };

typedef double loose_reals __attribute__((vector_size(sizeof(reals)), aligned(8), may_alias));

INLINE reals reduced(prime_field f, reals x)
{
    return multiply_add(nearest(x * f.reciprocal), -(double)f.p, x);
}

INLINE size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Some of the terms of a product, as doubles. With a prime that is not fast, `a` has the entries'
 * high halves, and their low halves are BLOCK_ROWS / 2 rows on. */
typedef struct {
    reals b[PRIME_TERMS][TILE_VECTORS];
    union {
        reals vectors[BLOCK_ROWS][PRIME_TERMS / LANES];
        double at[BLOCK_ROWS][PRIME_TERMS];
    } a;
    size_t terms;
} block;

INLINE void add_terms(reals sums[TILE_ROWS][TILE_VECTORS], const block *k, size_t row, size_t rows,
                      size_t vectors)
{
    for (size_t t = 0; t < k->terms; t++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < rows; i++)
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; v++)
                sums[i][v] = multiply_add(k->b[t][v], k->a.at[row + i][t], sums[i][v]);
    }
}

INLINE void add_tile(prime_field f, int32_t *out, size_t stride, const block *k, size_t row,
                     size_t rows, size_t vectors)
{
    reals sums[TILE_ROWS][TILE_VECTORS];
#pragma GCC unroll 8
    for (size_t i = 0; i < rows; i++)
#pragma GCC unroll 8
        for (size_t v = 0; v < vectors; v++)
            sums[i][v] = (reals){0};
    if (f.p >= PRIME_FAST_LIMIT) {
        add_terms(sums, k, row, rows, vectors);
#pragma GCC unroll 8
        for (size_t i = 0; i < rows; i++)
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; v++)
                sums[i][v] = reduced(f, sums[i][v]) * (double)HALF;
    }
    add_terms(sums, k, f.p >= PRIME_FAST_LIMIT ? row + BLOCK_ROWS / 2 : row, rows, vectors);
#pragma GCC unroll 8
    for (size_t i = 0; i < rows; i++) {
#pragma GCC unroll 8
        for (size_t v = 0; v < vectors; v++) {
            int32_t *place = out + (row + i) * stride + v * LANES;
            store(place, reduced(f, load(place) - sums[i][v]));
        }
    }
}

/* Subtracts the block's product from some columns of `rows` rows. The first `skipped` stay. */
INLINE void add_strip(prime_field f, int32_t *out, size_t stride, size_t rows, block *k,
                      const int32_t *b, size_t b_stride, size_t skipped, size_t vectors)
{
    static const int32_t ones[2 * PRIME_LANES] = {[PRIME_LANES] = 1, 1, 1, 1, 1, 1, 1, 1};
    reals kept = load(ones + PRIME_LANES - skipped);
    for (size_t t = 0; t < k->terms; t++, b += b_stride) {
        k->b[t][0] = load(b) * kept;
#pragma GCC unroll 8
        for (size_t v = 1; v < vectors; v++)
            k->b[t][v] = load(b + v * LANES);
    }
    size_t row = 0;
    for (; row + TILE_ROWS <= rows; row += TILE_ROWS)
        add_tile(f, out, stride, k, row, TILE_ROWS, vectors);
    for (; row + 2 <= rows; row += 2)
        add_tile(f, out, stride, k, row, 2, vectors);
    if (row < rows)
        add_tile(f, out, stride, k, row, 1, vectors);
}

static void fill_block(block *k, prime_field f, const int32_t *a, size_t stride, size_t rows)
{
    for (size_t i = 0; i < rows; i++, a += stride) {
        size_t t = 0;
        const int32_t *ahead = i + ROWS_AHEAD < rows ? a + ROWS_AHEAD * stride : a;
        for (; t + LANES <= k->terms; t += LANES) {
            __builtin_prefetch(ahead + t);
            k->a.vectors[i][t / LANES] = load(a + t);
        }
        for (; t < k->terms; t++)
            k->a.at[i][t] = a[t];
        for (; f.p >= PRIME_FAST_LIMIT && t % LANES; t++)
            k->a.at[i][t] = 0;
        for (size_t v = 0; f.p >= PRIME_FAST_LIMIT && v < t / LANES; v++) {
            reals high = nearest(k->a.vectors[i][v] * (1.0 / HALF));
            k->a.vectors[i + BLOCK_ROWS / 2][v] = multiply_add(high, -HALF, k->a.vectors[i][v]);
            k->a.vectors[i][v] = high;
        }
    }
}

static void subtract_product(prime_field f, const prime_matrix *out, const prime_matrix *a,
                             const prime_matrix *b, size_t first)
{
    block k;
    size_t most_rows = f.p >= PRIME_FAST_LIMIT ? BLOCK_ROWS / 2 : BLOCK_ROWS;
    for (size_t t = 0; t < a->columns; t += PRIME_TERMS) {
        k.terms = least(a->columns - t, PRIME_TERMS);
        const int32_t *terms = prime_matrix_row(b, t);
        for (size_t i = 0; i < a->rows; i += most_rows) {
            size_t rows = least(a->rows - i, most_rows);
            int32_t *to = prime_matrix_row(out, i);
            fill_block(&k, f, prime_matrix_row(a, i) + t, a->stride, rows);
            size_t j = first - first % LANES;
            for (; j + (TILE_VECTORS - 1) * LANES < out->columns; j += TILE_VECTORS * LANES)
                add_strip(f, to + j, out->stride, rows, &k, terms + j, b->stride,
                          j < first ? first - j : 0, TILE_VECTORS);
            for (; j < out->columns; j += LANES)
                add_strip(f, to + j, out->stride, rows, &k, terms + j, b->stride,
                          j < first ? first - j : 0, 1);
        }
    }
}

enum { ROW_VECTORS = 4, TERMS_BETWEEN_REDUCTIONS = 32 };

/* Adds a term whose factor may be as large as a prime that is not fast, and reduces the sums. */
INLINE void add_large_term(prime_field f, reals *sums, int32_t factor, const int32_t *from,
                           size_t vectors)
{
    int32_t high = factor / (HALF / 2);
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        reals x = load(from + v * LANES);
        sums[v] = multiply_add(x, factor % (HALF / 2), sums[v]);
        sums[v] = reduced(f, multiply_add(reduced(f, x * (double)high), 0.5 * HALF, sums[v]));
    }
}

INLINE void combine_row(prime_field f, int32_t *out, const row_term *t, const row_term *end,
                        const int32_t *b, size_t stride, combine_mode mode, size_t vectors)
{
    reals sums[ROW_VECTORS];
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        sums[v] = (reals){0};
        if (mode != COMBINE_ANEW)
            sums[v] = load(out + v * LANES) * (double)t->value;
    }
    uint32_t largest = f.p < PRIME_FAST_LIMIT ? INT32_MAX : HALF / 2;
    for (t++; t < end;) {
        bool is_last = end - t <= TERMS_BETWEEN_REDUCTIONS || mode == COMBINE_CARRY;
        const row_term *stop = is_last ? end : t + TERMS_BETWEEN_REDUCTIONS;
        for (; t < stop && (uint32_t)t->value + largest <= 2 * largest; t++)
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; v++)
                sums[v] = multiply_add(load(b + t->column * stride + v * LANES), t->value, sums[v]);
        if (t < end) {
            add_large_term(f, sums, t->value, b + t->column * stride, vectors);
            t++;
        }
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        if (mode == COMBINE_CARRY)
            store(out + v * LANES, nearest(sums[v] * f.reciprocal));
        else
            store(out + v * LANES, reduced(f, sums[v]));
    }
}

static void combine(prime_field f, const prime_matrix *out, const sparse_rows *a,
                    const prime_matrix *b, combine_mode mode)
{
    size_t vectors = (out->columns + LANES - 1) / LANES;
    size_t last = (vectors - vectors % ROW_VECTORS) * LANES;
    for (size_t i = 0; i < a->count; i++) {
        const row_term *first = rows_first(a, i);
        const row_term *end = rows_end(a, i);
        int32_t *to = prime_matrix_row(out, i);
        for (size_t j = 0; j < last; j += ROW_VECTORS * LANES)
            combine_row(f, to + j, first, end, b->entries + j, b->stride, mode, ROW_VECTORS);
        if (vectors % ROW_VECTORS == 1)
            combine_row(f, to + last, first, end, b->entries + last, b->stride, mode, 1);
        else if (vectors % ROW_VECTORS == 2)
            combine_row(f, to + last, first, end, b->entries + last, b->stride, mode, 2);
        else if (vectors % ROW_VECTORS == 3)
            combine_row(f, to + last, first, end, b->entries + last, b->stride, mode, 3);
    }
}

INLINE void add_real_strip(double *out, size_t stride, size_t rows, block *k, const double *b,
                           size_t b_stride, size_t vectors)
{
    for (size_t t = 0; t < k->terms; t++)
        memcpy(k->b[t], b + t * b_stride, vectors * sizeof(reals));
    for (size_t row = 0; row < rows; row += TILE_ROWS) {
        reals sums[TILE_ROWS][TILE_VECTORS];
#pragma GCC unroll 8
        for (size_t i = 0; i < TILE_ROWS; i++)
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; v++)
                sums[i][v] = (reals){0};
        add_terms(sums, k, row, TILE_ROWS, vectors);
#pragma GCC unroll 8
        for (size_t i = 0; i < TILE_ROWS; i++)
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; v++)
                ((loose_reals *)(out + (row + i) * stride))[v] -= sums[i][v];
    }
}

static void subtract_real_product(const real_matrix *out, const real_matrix *a,
                                  const real_matrix *b)
{
    block k;
    for (size_t t = 0; t < a->columns; t += PRIME_TERMS) {
        k.terms = least(a->columns - t, PRIME_TERMS);
        const double *terms = b->entries + t * b->stride;
        for (size_t i = 0; i < a->rows; i += BLOCK_ROWS) {
            size_t rows = least(a->rows - i, BLOCK_ROWS);
            double *to = out->entries + i * out->stride;
            for (size_t row = 0; row < rows; row++)
                memcpy(k.a.at[row], a->entries + (i + row) * a->stride + t,
                       k.terms * sizeof(double));
            size_t j = 0;
            for (; j + TILE_VECTORS * LANES <= out->columns; j += TILE_VECTORS * LANES)
                add_real_strip(to + j, out->stride, rows, &k, terms + j, b->stride, TILE_VECTORS);
            for (; j < out->columns; j += LANES)
                add_real_strip(to + j, out->stride, rows, &k, terms + j, b->stride, 1);
        }
    }
}

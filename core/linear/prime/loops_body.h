/* The text of prime_loops. The file that includes it defines `reals`, a vector of LANES doubles;
 * TILE_ROWS; and load, store, multiply_add and nearest. Every double here is an integer below 2^53,
 * so it makes no difference whether a product and a sum are fused. */
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

enum { TILE_VECTORS = 3, BLOCK_ROWS = 96, HALF = 1 << 16 };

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
        UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
            sums[i][v] = multiply_add(k->b[t][v], k->a.at[row + i][t], sums[i][v]);
    }
}

INLINE void add_tile(prime_field f, int32_t *out, size_t stride, const block *k, size_t row,
                     size_t rows, size_t vectors)
{
    reals sums[TILE_ROWS][TILE_VECTORS];
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
        sums[i][v] = (reals){0};
    if (f.p >= PRIME_FAST_LIMIT) {
        add_terms(sums, k, row, rows, vectors);
        UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
            sums[i][v] = reduced(f, sums[i][v]) * (double)HALF;
    }
    add_terms(sums, k, f.p >= PRIME_FAST_LIMIT ? row + BLOCK_ROWS / 2 : row, rows, vectors);
    UNROLLED for (size_t i = 0; i < rows; i++)
    {
        UNROLLED for (size_t v = 0; v < vectors; v++)
        {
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
        UNROLLED for (size_t v = 1; v < vectors; v++) k->b[t][v] = load(b + v * LANES);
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
        for (; t + LANES <= k->terms; t += LANES)
            k->a.vectors[i][t / LANES] = load(a + t);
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

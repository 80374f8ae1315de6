/* Arithmetic modulo a prime below 2^31.
 *
 * A vector is padded with zeros to a `width` that is a multiple of FIELD_LANES. A matrix is d * d
 * residues with no padding, line after line. */
#ifndef CORE_LINEAR_FIELD_H
#define CORE_LINEAR_FIELD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint32_t residue;

enum { FIELD_LANES = 4 };

typedef struct {
    uint32_t p;
    uint32_t reciprocal; /* 2^32 / p, rounded down */
} field;

static inline field field_of(int p)
{
    return (field){(uint32_t)p, (uint32_t)(((uint64_t)1 << 32) / (uint32_t)p)};
}

/* n mod p, with no division if n has 32 bits (Barrett). */
static inline residue field_reduce(field f, uint64_t n)
{
    if (n >> 32)
        return (residue)(n % f.p);
    n -= (n * f.reciprocal >> 32) * f.p;
    return (residue)(n < f.p ? n : n - f.p);
}

static inline residue field_product(field f, residue a, residue b)
{
    return field_reduce(f, (uint64_t)a * b);
}

static inline residue field_negate(field f, residue a)
{
    return a ? f.p - a : 0;
}

static inline residue field_power(field f, residue a, unsigned exponent)
{
    residue power = 1;
    for (; exponent; exponent >>= 1, a = field_product(f, a, a))
        if (exponent & 1)
            power = field_product(f, power, a);
    return power;
}

static inline residue field_inverse(field f, residue a)
{
    return a == 1 ? 1 : field_power(f, a, f.p - 2);
}

static inline int vector_width(int entries)
{
    return (entries + FIELD_LANES - 1) / FIELD_LANES * FIELD_LANES;
}

typedef int32_t residues __attribute__((vector_size(4 * FIELD_LANES), aligned(4), may_alias));

/* Brings each from -p .. p - 1 to 0 .. p - 1. */
static inline residues residues_raise(residues a, int32_t p)
{
    return a + ((a >> 31) & p);
}

/* to += c * from. The product is Shoup's, with c / p computed once. */
static inline void vector_add_multiple(field f, residue *to, const residue *from, residue c,
                                       int width)
{
    int32_t p = (int32_t)f.p;
    uint32_t ratio = c > 1 ? (uint32_t)(((uint64_t)c << 32) / f.p) : 0;
    for (int i = 0; c && i < width; i += FIELD_LANES) {
        residues term = *(const residues *)(from + i);
        if (c != 1) {
            residue product[FIELD_LANES];
            for (int j = 0; j < FIELD_LANES; j++) {
                uint32_t times = (uint32_t)((uint64_t)from[i + j] * ratio >> 32);
                product[j] = from[i + j] * c - times * f.p - f.p;
            }
            term = residues_raise(*(const residues *)product, p);
        }
        *(residues *)(to + i) = residues_raise(*(residues *)(to + i) - p + term, p);
    }
}

static inline bool vector_is_zero(const residue *v, int entries)
{
    residue any = 0;
    for (int i = 0; i < entries; i++)
        any |= v[i];
    return !any;
}

/* The lexicographic order. */
static inline int vector_compare(const residue *a, const residue *b, int entries)
{
    for (int i = 0; i < entries; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

static inline void vector_copy(residue *to, const residue *from, int entries)
{
    memcpy(to, from, (size_t)entries * sizeof *to);
}

static inline void vector_zero(residue *v, int entries)
{
    memset(v, 0, (size_t)entries * sizeof *v);
}

static inline void matrix_identity(residue *m, int d)
{
    vector_zero(m, d * d);
    for (int i = 0; i < d; i++)
        m[i * d + i] = 1;
}

static inline bool matrix_is_identity(const residue *m, int d)
{
    for (int i = 0; i < d; i++)
        for (int j = 0; j < d; j++)
            if (*m++ != (i == j))
                return false;
    return true;
}

/* out = a b, where a is `lines` by d and b is d by `columns`. `out` is neither, and d p^2 < 2^64.
 */
static inline void matrix_product(field f, residue *out, const residue *a, const residue *b,
                                  int lines, int d, int columns)
{
    for (int i = 0; i < lines; i++) {
        for (int j = 0; j < columns; j++) {
            uint64_t sum = 0;
            for (int k = 0; k < d; k++)
                sum += (uint64_t)a[i * d + k] * b[k * columns + j];
            out[i * columns + j] = field_reduce(f, sum);
        }
    }
}

#endif

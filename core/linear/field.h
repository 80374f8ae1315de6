/* Arithmetic modulo a prime below 2^15.
 *
 * A vector is padded with zeros to a `width` that is a multiple of FIELD_LANES. A small matrix is
 * d * d residues with no padding, line after line. */
#ifndef CORE_LINEAR_FIELD_H
#define CORE_LINEAR_FIELD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint16_t residue;

enum {
    FIELD_LANES = 8,
    MAX_DIMENSION = 14, /* of a space with at most 20,000 vectors */
    MAX_MATRIX = MAX_DIMENSION * MAX_DIMENSION
};

typedef struct {
    unsigned p;
    uint64_t reciprocal;
} field;

static inline field field_of(int p)
{
    return (field){(unsigned)p, UINT64_MAX / (unsigned)p + 1};
}

/* n mod p with no division (Lemire, Kaser and Kurz, 2019). */
static inline residue field_reduce(field f, unsigned n)
{
    uint64_t fraction = f.reciprocal * n;
    return (residue)(((fraction >> 32) + 1) * f.p >> 32);
}

static inline residue field_negate(field f, unsigned a)
{
    return (residue)(a ? f.p - a : 0);
}

static inline residue field_power(field f, unsigned a, unsigned exponent)
{
    residue power = 1;
    for (; exponent; exponent >>= 1, a = field_reduce(f, a * a))
        if (exponent & 1)
            power = field_reduce(f, power * a);
    return power;
}

static inline residue field_inverse(field f, unsigned a)
{
    return a == 1 ? 1 : field_power(f, a, f.p - 2);
}

static inline int vector_width(int entries)
{
    return (entries + FIELD_LANES - 1) / FIELD_LANES * FIELD_LANES;
}

typedef int16_t lanes __attribute__((vector_size(2 * FIELD_LANES), aligned(2), may_alias));

/* Brings each lane from -p .. p - 1 to 0 .. p - 1. */
static inline lanes lanes_raise(lanes a, int16_t p)
{
    return a + ((a >> 15) & p);
}

static inline bool lanes_differ(const residue *a, const residue *b, int width)
{
    lanes any = {0};
    for (int i = 0; i < width; i += FIELD_LANES)
        any |= *(const lanes *)(a + i) ^ *(const lanes *)(b + i);
    uint64_t halves[2];
    memcpy(halves, &any, sizeof halves);
    return halves[0] | halves[1];
}

/* to += c * from. The product is Shoup's, with c / p computed once. */
static inline void vector_add_multiple(field f, residue *to, const residue *from, unsigned c,
                                       int width)
{
    int16_t p = (int16_t)f.p;
    uint16_t ratio = (uint16_t)((c * (f.reciprocal >> 16)) >> 32);
    for (int i = 0; c && i < width; i += FIELD_LANES) {
        lanes term = *(const lanes *)(from + i);
        if (c != 1) {
            residue product[FIELD_LANES];
            for (int j = 0; j < FIELD_LANES; j++) {
                uint16_t times = (uint16_t)((uint32_t)from[i + j] * ratio >> 16);
                product[j] = (residue)(from[i + j] * c - times * f.p - f.p);
            }
            term = lanes_raise(*(const lanes *)product, p);
        }
        *(lanes *)(to + i) = lanes_raise(*(lanes *)(to + i) - p + term, p);
    }
}

static inline bool vector_is_zero(const residue *v, int entries)
{
    unsigned any = 0;
    for (int i = 0; i < entries; i++)
        any |= v[i];
    return !any;
}

/* The lexicographic order. */
static inline int vector_compare(const residue *a, const residue *b, int entries)
{
    for (int i = 0; i < entries; i++)
        if (a[i] != b[i])
            return a[i] - b[i];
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
    for (int i = 0; i < d * d; i++)
        if (m[i] != (i % (d + 1) == 0))
            return false;
    return true;
}

/* out = a b, where a is `lines` by d and b is d by `columns`. `out` is neither. */
static inline void matrix_product(field f, residue *out, const residue *a, const residue *b,
                                  int lines, int d, int columns)
{
    for (int i = 0; i < lines; i++) {
        for (int j = 0; j < columns; j++) {
            unsigned sum = 0;
            for (int k = 0; k < d; k++)
                sum += (unsigned)a[i * d + k] * b[k * columns + j];
            out[i * columns + j] = field_reduce(f, sum);
        }
    }
}

/* m = m b. */
static inline void matrix_multiply(field f, residue *m, const residue *b, int d)
{
    residue product[MAX_MATRIX];
    matrix_product(f, product, m, b, d, d, d);
    vector_copy(m, product, d * d);
}

#endif

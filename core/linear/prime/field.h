/* Arithmetic modulo a prime p below 2^31, on residues about 0: one is at most p/2 + p/2^20 in size.
 * That leaves a choice for a few of them, but 0 is only ever 0. */
#ifndef CORE_LINEAR_PRIME_FIELD_H
#define CORE_LINEAR_PRIME_FIELD_H

#include <stdbool.h>
#include <stdint.h>

/* Below this, a double holds the sum of PRIME_TERMS products exactly, and work is twice as fast. */
enum { PRIME_FAST_LIMIT = (1 << 24) - 256, PRIME_TERMS = 128 };

typedef struct {
    int32_t p;
    double reciprocal;
    int32_t base; /* 0; or a prime, where p is a power of that and not a prime itself */
} prime_field;

static inline prime_field prime_field_of(int32_t p)
{
    return (prime_field){p, 1.0 / p};
}

static inline int32_t prime_reduce(prime_field f, int64_t x)
{
    int32_t half = f.p / 2;
    if (x >= -half && x <= half)
        return (int32_t)x;
    x %= f.p;
    return (int32_t)(x > half ? x - f.p : x < -half ? x + f.p : x);
}

static inline int32_t prime_multiply(prime_field f, int32_t a, int32_t b)
{
    return prime_reduce(f, (int64_t)a * b);
}

static inline bool prime_is_unit(prime_field f, int32_t a)
{
    return a && (!f.base || a % f.base);
}

/* a is a unit. */
static inline int32_t prime_inverse(prime_field f, int32_t a)
{
    int32_t x = 0;
    int32_t y = a < 0 ? -1 : 1;
    for (uint32_t r = (uint32_t)f.p, s = (uint32_t)(a * y); s > 1;) {
        uint32_t rest = r % s;
        int32_t next = x - (int32_t)(r / s) * y;
        r = s;
        s = rest;
        x = y;
        y = next;
    }
    return prime_reduce(f, y);
}

/* The greatest odd prime below n, for n > 3. O(sqrt(n)). */
static inline int32_t prime_before(int32_t n)
{
    uint32_t p = ((uint32_t)n - 2) | 1;
    for (uint32_t d = 3; d * d <= p; d += 2) {
        if (p % d == 0) {
            p -= 2;
            d = 1;
        }
    }
    return (int32_t)p;
}

#endif

/* Common divisors and multiples of machine integers. */
#ifndef CORE_BASE_DIVISORS_H
#define CORE_BASE_DIVISORS_H

#include <stdint.h>

/* gcd(a, 0) is a. */
static inline uint64_t gcd(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The result fits. */
static inline uint64_t lcm(uint64_t a, uint64_t b)
{
    return a && b ? a / gcd(a, b) * b : 0;
}

#endif

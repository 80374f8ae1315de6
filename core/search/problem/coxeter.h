/* The finite Coxeter groups, known by their diagrams (Humphreys, "Reflection groups and Coxeter
 * groups", 1990, sections 2.4, 2.11 and 3.18). */
#ifndef CORE_SEARCH_PROBLEM_COXETER_H
#define CORE_SEARCH_PROBLEM_COXETER_H

#include <stdint.h>

/* Orders from here on are not told apart. A group of a lesser order has fewer generators than
 * COXETER_MAX_RANK. */
#define COXETER_HUGE (INT64_C(1) << 40)
enum { COXETER_MAX_RANK = 40 };

/* A connected diagram. label[i][j] is the order of the product of two generators, from 2, or 0 if
 * that is infinite. */
typedef struct {
    int rank;
    int32_t label[COXETER_MAX_RANK][COXETER_MAX_RANK];
} coxeter_diagram;

typedef struct {
    int64_t order;  /* 0 if infinite */
    int64_t number; /* Coxeter's: the order of the product of the generators */
} coxeter_group;

/* O(rank^2). */
coxeter_group coxeter_identify(const coxeter_diagram *d);

/* The product of two orders, or COXETER_HUGE. */
static inline int64_t coxeter_times(int64_t a, int64_t b)
{
    return b && a > COXETER_HUGE / b ? COXETER_HUGE : a * b;
}

#endif

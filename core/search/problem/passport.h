/* A passport to look for: a cycle type, or none, for each generator and then for their product. */
#ifndef CORE_SEARCH_PROBLEM_PASSPORT_H
#define CORE_SEARCH_PROBLEM_PASSPORT_H

#include "core/search/problem/cycle_conditions.h"

/* {0} asks for nothing. */
typedef struct {
    int degree, types;
    bool names_group; /* as the LMFDB's labels do; the name is passed over */
    bool *is_given;   /* for each type */
    int *cycles;      /* cycles[type * (degree + 1) + n] is the number of cycles of length n */
} passport;

/* Reads [[3,2,1],[4,2],null], 3.2.1_4.2_6 or 7T5-7_2^2.1^3_3.3.1. Clear it even if this fails. */
stallings_status passport_parse(passport *p, const char *text, stallings_error *error);
void passport_clear(passport *p);

/* Adds each type that is given, with its word. False when memory runs out. */
bool passport_add_types(cycle_conditions *list, const passport *p);

/* Whether every type is given, and the generators' signs do not multiply to their product's. */
bool passport_has_wrong_signs(const passport *p);

/* The numbers of cycles of each length, or NULL if any will do. */
static inline const int *passport_cycles(const passport *p, int type)
{
    return p->is_given[type] ? p->cycles + (size_t)type * ((size_t)p->degree + 1) : NULL;
}

#endif

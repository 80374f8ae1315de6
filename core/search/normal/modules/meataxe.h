/* The small composition factors of a module, by the MeatAxe (Holt and Rees, "Testing modules for
 * irreducibility", 1994). Chance decides only how long it takes. */
#ifndef CORE_SEARCH_NORMAL_MODULES_MEATAXE_H
#define CORE_SEARCH_NORMAL_MODULES_MEATAXE_H

#include "core/finite/modules/module.h"
#include "core/search/normal/quotient/quotient.h"

/* A module of any dimension. Each matrix is the list of its lines. */
typedef struct {
    field f;
    int dimension, generators;
    vectors matrices[MAX_CHAIN];
} large_module;

large_module large_module_new(arena *a, field f, int dimension, int generators);

/* Appends the factors of dimension at most `bound`, in their standard bases. `a` is not the
 * scratch arena. O(dimension^3) for each factor, as a rule. */
void meataxe_factors(arena *a, module_list *factors, const large_module *m, int bound);

#endif

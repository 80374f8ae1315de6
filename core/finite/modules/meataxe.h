/* The composition factors of a module, by the MeatAxe (Holt and Rees, "Testing modules for
 * irreducibility", 1994). Chance decides only how long it takes. */
#ifndef CORE_FINITE_MODULES_MEATAXE_H
#define CORE_FINITE_MODULES_MEATAXE_H

#include "core/finite/modules/module.h"

/* Appends the factors of dimension at most `bound`, each as often as it occurs. `a` is not the
 * scratch arena. As a rule O(dimension^3) for each factor, and O(p^e dimension) for one whose field
 * of endomorphisms has degree e. */
void meataxe_factors(arena *a, module_list *factors, const module *m, int bound);

#endif

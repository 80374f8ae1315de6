/* The modules of dimension 1 of a finite quotient: its maps to the multiplicative group of F_p. */
#ifndef CORE_SEARCH_NORMAL_MODULES_CHARACTERS_H
#define CORE_SEARCH_NORMAL_MODULES_CHARACTERS_H

#include "core/finite/modules/module.h"
#include "core/search/normal/quotient/quotient.h"

/* The quotient made abelian: relation i is in the essential generators up to i. It is computed when
 * first needed, in O(order essentials^3), so it starts as {0}. */
typedef struct {
    bool is_known;
    int relations[MAX_STEPS][MAX_STEPS];
} abelianization;

/* Appends them all, on the essential generators. */
void characters_list(arena *a, module_list *list, const quotient *q, abelianization *ab, field f);

#endif

/* The irreducible characters of a numbered group, modulo a prime that splits it. */
#ifndef CORE_FINITE_CHARACTERS_CHARACTERS_H
#define CORE_FINITE_CHARACTERS_CHARACTERS_H

#include "core/finite/classes.h"
#include "core/linear/prime/matrix.h"

/* A row for each character, and a column for each class; so a row starts with its degree. */
typedef struct {
    prime_field f;
    prime_matrix values;
} character_table;

/* Takes the first prime after `floor` and after twice the order that is 1 modulo the group's
 * exponent. STALLINGS_LIMIT if there is none below 2^31. The values are to be cleared even on
 * failure. O(order * classes + classes^3 log p). */
bool characters_find(character_table *t, const numbering *n, const class_list *classes,
                     int32_t floor, computation *c);

#endif

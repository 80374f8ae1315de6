/* The values that a result may have beside its index: the invariants, and then these. A result
 * carries those of its job as one text, in this order, with tabs between. */
#ifndef CORE_CENSUS_COLUMNS_H
#define CORE_CENSUS_COLUMNS_H

#include "core/base/bytes.h"
#include "core/group/invariants/invariants.h"

enum { COLUMN_ORBIT_SIZE = INVARIANT_COUNT, COLUMN_FIXED_BY, COLUMN_QUOTIENT, COLUMN_COUNT };

/* With the bit 1 << column for each, so that an invariant_set is one. */
typedef uint32_t column_set;

/* In SQL, and in JSON. */
const char *column_name(int column);

/* A quotient's name is a word, but of any characters that are not controls. */
invariant_type column_type(int column);

/* The first of some values with tabs between, which it takes off them. */
span cover_next_value(span *values);

#endif

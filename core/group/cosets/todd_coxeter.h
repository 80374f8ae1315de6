/* Coset enumeration: from the folded graph of a subgroup's generators to its whole coset table. */
#ifndef CORE_GROUP_COSETS_TODD_COXETER_H
#define CORE_GROUP_COSETS_TODD_COXETER_H

#include "core/group/cosets/table.h"

/* The table of the subgroup that h generates in the relators' group, with no merged cosets. Every
 * relator has been traced from every coset. The ambient ranks are equal. For the trivial subgroup
 * it may have weights, whose modulus is exact. Clear the table on success. */
stallings_status todd_coxeter(coset_table *table, const stallings_subgroup *h,
                              const stallings_words *relators, const stallings_limits *limits,
                              stallings_error *error);

#endif

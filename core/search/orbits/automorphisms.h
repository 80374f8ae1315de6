/* The automorphisms of --up-to. Each is one of the free group, given by the generators' images, and
 * moves an action: the permutations are replaced by its words, evaluated in them. */
#ifndef CORE_SEARCH_ORBITS_AUTOMORPHISMS_H
#define CORE_SEARCH_ORBITS_AUTOMORPHISMS_H

#include "core/group/cosets/relator_set.h"
#include "core/group/presentation/presentation.h"

typedef struct {
    int count;
    stallings_words *images; /* as many to an automorphism as there are generators */
    relator_set relators;    /* the group's, which the moves must keep */
    const void *walked_by;   /* the orbit_walk whose witnesses are for this list, if any */
} automorphism_list;

/* Reads "A,B; b,a", where `mirror`, `sl2z` and `braid` stand for their lists. Appends to `notes`
 * unless that is NULL. Free the list even if this fails. About linear in the letters. */
stallings_status automorphisms_parse(automorphism_list **list, const char *text,
                                     const presentation *group, buffer *notes,
                                     stallings_error *error);

/* NULL is allowed. */
void automorphisms_free(automorphism_list *list);

#endif

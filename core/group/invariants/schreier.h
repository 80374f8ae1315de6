/* The presentation of a subgroup by Reidemeister and Schreier. The entries of the table that first
 * name a coset form a spanning tree. Each other edge is a generator, and each relator, traced from
 * each coset, is a relator. See Holt, Eick and O'Brien, Handbook of Computational Group Theory,
 * section 2.5. */
#ifndef CORE_GROUP_INVARIANTS_SCHREIER_H
#define CORE_GROUP_INVARIANTS_SCHREIER_H

#include "core/group/invariants/action.h"
#include "core/word/words.h"

/* Generator g is the letter 2g and its inverse 2g + 1, as in letter.h, but there can be more. */
typedef int32_t schreier_letter;

enum { SCHREIER_TREE = -1 };

static inline size_t schreier_rank(const coset_action *a)
{
    return (size_t)a->degree * ((size_t)a->ambient_rank - 1) + 1;
}

/* Gives each entry of the table its letter, or SCHREIER_TREE. O(table). */
void schreier_label(schreier_letter *label, const coset_action *a);

/* Takes the relator word^power, and returns false to stop. */
typedef bool (*schreier_sink)(void *context, const schreier_letter *word, size_t length,
                              size_t power);

/* Gives the loops around the cycles of the words, which may be NULL: for a relator, one at each
 * coset. A power w^k is traced once around each cycle of w, since the other cosets on it give
 * conjugates. False if the sink stops it or memory runs out. O(degree * the letters of the words'
 * roots). */
bool schreier_trace(schreier_sink sink, void *context, const coset_action *a,
                    const stallings_words *words, buffer *scratch);

/* The same with letters that the caller has given to the table's entries. */
bool schreier_trace_labels(schreier_sink sink, void *context, const coset_action *a,
                           const schreier_letter *label, const stallings_words *words,
                           buffer *scratch);

#endif

/* Subgroups as GAP reads them. Generators are written F.1, F.2, ..., so no name but F is bound. */
#ifndef CLIENT_EXPORT_GAP_H
#define CLIENT_EXPORT_GAP_H

#include "core/word/words.h"

/* Appends the line that defines F, whose generators print as the canonical form spells them. */
void gap_write_free_group(buffer *out, int ambient_rank);

/* Appends the expression `Subgroup(F, [...])`. O(letters). */
void gap_write_subgroup(buffer *out, const stallings_words *generators);

/* Appends `F / [...]`, with the words of both lists. O(letters). */
void gap_write_quotient(buffer *out, const stallings_words *own, const stallings_words *added);

#endif

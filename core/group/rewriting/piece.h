/* The Tietze moves that follow a piece that relators share, or that one of them repeats. Each
 * function that returns words gives NULL when memory runs out. */
#ifndef CORE_GROUP_REWRITING_PIECE_H
#define CORE_GROUP_REWRITING_PIECE_H

#include "core/group/rewriting/explore.h"

/* Replaces the longest piece that relator i shares with relator j, or with its inverse, by the rest
 * of that. Quadratic in the two. */
stallings_words *piece_multiply(const stallings_words *relators, size_t i, size_t j, bool inverse);

enum { PIECE_LONGEST_RELATOR = 32 };

/* Less than half of a relator of at most that many letters, read cyclically. */
typedef struct {
    uint16_t relator, start, length;
} piece;

void piece_spell(letter *out, const stallings_words *relators, piece p);

/* Whether the piece, or its inverse, comes again in its relator. If it were a new generator, some
 * old ones might then be left only once there, and so be redundant: *freed gets a bit for each. */
bool piece_is_repeated(uint32_t *freed, const stallings_words *relators, piece p);

/* Exchanges generator g, which must be one of those, for the piece. Gives the new relators or, with
 * `images`, the old generators in the new ones. */
stallings_words *piece_exchange(const stallings_words *relators, piece p, int g, bool images);

#endif

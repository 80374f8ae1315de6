/* Simplifying a presentation of any rank by Tietze moves, after Havas, Kenne, Richardson and
 * Robertson, "A Tietze transformation program" (1984). Two moves alternate: dropping a generator
 * that some relator holds once, and shortening one relator by another. Each function that returns
 * a bool gives false when memory runs out. */
#ifndef CORE_GROUP_REWRITING_TIETZE_H
#define CORE_GROUP_REWRITING_TIETZE_H

#include "core/group/invariants/schreier.h"

typedef struct {
    schreier_letter *letters; /* cyclically reduced */
    size_t length;
    size_t serial; /* orders relators of one length */
} tietze_relator;

typedef struct {
    size_t uses; /* letters of the relators that are it or its inverse */
    bool dropped;
    bool involution; /* its square was a relator at the last tietze_shorten */
} tietze_generator;

typedef struct {
    tietze_generator *generators;
    size_t rank, left; /* with and without those that were dropped */
    tietze_relator *relators;
    size_t count, capacity;
    size_t letters; /* of all the relators */
    size_t fewest;  /* generators that are to be left; at first 0 */
    buffer dropped; /* of schreier_letter: in order, the word, length and number of each */
} tietze;

/* A dropped generator, as a word in those that were dropped later or never. */
typedef struct {
    const schreier_letter *word;
    size_t length, generator;
} tietze_definition;

void tietze_define(buffer *dropped, tietze_definition d);

/* The definition that ends so many schreier_letters into `dropped`; *end moves to its start. */
static inline tietze_definition tietze_definition_before(const buffer *dropped, size_t *end)
{
    const schreier_letter *after = (const schreier_letter *)(const void *)dropped->data + *end;
    *end -= (size_t)after[-2] + 2;
    return (tietze_definition){after - 2 - after[-2], (size_t)after[-2], (size_t)after[-1]};
}

/* Clearing is allowed even if this fails. */
bool tietze_init(tietze *t, size_t rank);
void tietze_clear(tietze *t);

/* A schreier_sink whose context is a tietze. It also fails past STALLINGS_MAX_LETTERS. */
bool tietze_add(void *context, const schreier_letter *word, size_t length, size_t power);

/* Leaves the relators shortest first, and none empty. */
bool tietze_simplify(tietze *t);

/* An involution is its own inverse. */
static inline schreier_letter tietze_inverse(const tietze *t, schreier_letter x)
{
    return t->generators[x / 2].involution ? x : x ^ 1;
}

/* ---- The parts of tietze_simplify ---- */

/* Makes relator i the cyclic reduction of a word, which is spoilt. O(both lengths). */
bool tietze_replace(tietze *t, size_t i, schreier_letter *word, size_t length);

/* Drops generators, first those that add the fewest letters, and never so that the letters pass
 * `limit`. It stops early when the relators have grown enough to be worth shortening. */
bool tietze_eliminate(tietze *t, size_t limit);

/* Shortens each relator by those before it, which are no longer. With `halves`, it also exchanges
 * one half of a relator for the other where that has earlier generators. It leaves no
 * inverse of an involution. */
bool tietze_shorten(tietze *t, bool halves);

#endif

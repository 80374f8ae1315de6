/* A group's relators, spelled in a coset table's columns and made ready to be traced. Coset
 * enumeration and the searches over tables all start from this. */
#ifndef CORE_GROUP_COSETS_RELATOR_SET_H
#define CORE_GROUP_COSETS_RELATOR_SET_H

#include "core/word/words.h"

/* A letter: its column, and its inverse's. */
typedef struct {
    uint16_t forth, back;
} table_step;

typedef struct {
    const table_step *steps;
    uint32_t length;
    uint32_t period; /* the length of the word that it is the highest power of */
} table_word;

typedef struct {
    size_t count;
    table_word *relators; /* cyclically reduced, distinct and not trivial */
    size_t short_count;   /* the first so many have their rotations listed */

    /* The distinct rotations of the short relators and their inverses. Those that start with column
     * x are from first[x] to before first[x + 1]. */
    table_word *rotations;
    uint32_t *first;

    table_step *steps, *rotation_steps;
} relator_set;

/* Flags each generator whose square is one of the relators. */
void relator_set_find_involutions(bool *involution, const stallings_words *relators);

/* Lists the relators, shortest first. A letter's column is column_of[letter], which an involution
 * may share with its inverse; or the letter itself, if that is NULL. False when memory runs out;
 * clearing is then still allowed. O(N log N) for N letters. */
bool relator_set_init(relator_set *s, const stallings_words *relators, const uint16_t *column_of);
void relator_set_clear(relator_set *s);

/* Once: lists the rotations of the first `short_count`. Every column is below `width`. */
bool relator_set_rotate(relator_set *s, size_t short_count, uint32_t width);

#endif

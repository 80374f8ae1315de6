/* What earlier walks have shown: for each table that they met, an admitted one of its orbit. A walk
 * that meets such a table, and starts from one above its witness, is over. This only saves time, so
 * each key has one slot, and takes it from any other: a look-up waits for memory once. */
#ifndef CORE_SEARCH_ORBITS_WITNESSES_H
#define CORE_SEARCH_ORBITS_WITNESSES_H

#include "core/base/key_set.h"

/* {0} knows nothing. */
typedef struct {
    size_t key_size; /* the largest so far, for which each slot has room */
    size_t slot_count, learnt;
    char *slots;   /* each is a witness's number, the size of a key or 0, and the key */
    buffer tables; /* the witnesses */
} witnesses;

/* Frees the memory too. */
void witnesses_forget(witnesses *k);

/* The number of the key's witness, or HASH_NONE. Expected O(size). */
uint32_t witnesses_find(const witnesses *k, const void *key, size_t size);

static inline const int32_t *witnesses_table(const witnesses *k, uint32_t number)
{
    return (const int32_t *)(const void *)k->tables.data + number;
}

/* Gives all the members of a walk the witness of that number or, if that is HASH_NONE, a new one
 * with this table. Linear in the members. */
void witnesses_learn(witnesses *k, const key_set *members, uint32_t number, const int32_t *table,
                     size_t entries);

#endif

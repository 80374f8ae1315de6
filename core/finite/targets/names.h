/* Targets as users name them, before any is built. docs/targets.md has the syntax. */
#ifndef CORE_FINITE_TARGETS_NAMES_H
#define CORE_FINITE_TARGETS_NAMES_H

#include "core/finite/order/order.h"

enum {
    TARGET_MAX_SIMPLE_ORDER = 1000000,
    TARGET_MAX_SOCLE_ORDER = 500000,
    TARGET_MAX_GIVEN_ORDER = 1000000, /* of a target given by permutations */
    TARGET_MAX_GIVEN_DEGREE = 2048    /* the points that those move */
};

typedef enum {
    TARGET_CYCLIC,      /* Cn */
    TARGET_DIHEDRAL,    /* Dn, of order 2n */
    TARGET_ALTERNATING, /* An */
    TARGET_SYMMETRIC,   /* Sn */
    TARGET_SL2,         /* SL(2,q), for odd q: for even q it is PSL(2,q), as PGL(2,q) is */
    TARGET_PSL2,
    TARGET_PGL2,
    TARGET_PSL3,
    TARGET_PSU3,
    TARGET_PSP4, /* PSp(4,3) is PSU(4,2) */
    TARGET_SUZUKI,
    TARGET_MATHIEU,
    TARGET_JANKO,
    TARGET_SQUARE,      /* T x T, for the simple group T of order `parameter` */
    TARGET_PERMUTATIONS /* the group of `generators` */
} target_family;

typedef struct {
    char *text; /* as it was typed, without the spaces around it */
    target_family family;
    int parameter; /* the n or q of its name */
    uint32_t order;
    permutation_group generators; /* of TARGET_PERMUTATIONS, on the points that they move */
} target_name;

/* {0} is an empty one. It owns its names. */
typedef struct {
    target_name *items;
    size_t count;
} target_list;

/* Reads names between semicolons, and keeps their order. Of isomorphic targets only the first
 * stays, since they have the same kernels. Lines for the user are appended to `notes`, unless that
 * is NULL. On failure the list is empty. */
stallings_status target_list_parse(target_list *list, const char *text, buffer *notes,
                                   stallings_error *error);

/* The non-abelian simple groups with an order from `least` to `most`, which is at most
 * TARGET_MAX_SIMPLE_ORDER, by increasing order; A8 is before PSL(3,4). */
stallings_status target_list_simple(target_list *list, int64_t least, int64_t most,
                                    stallings_error *error);

/* The same with the squares of A5, PSL(2,7) and A6: all that can be a non-abelian minimal normal
 * subgroup of a group of order at most TARGET_MAX_SOCLE_ORDER. */
stallings_status target_list_socles(target_list *list, int64_t most, stallings_error *error);

/* Sets the next named group of that order, with no text, that a target given by permutations may
 * turn out to be: a simple group, Sn, SL(2,q) or PGL(2,q), of order over 1,000. Start `place` at 0.
 * Returns whether there is one. */
bool target_name_next_of_order(target_name *name, uint32_t order, int *place);

/* Sets the family, parameter and order from the plain form of name->text, which is no list of
 * generators. */
stallings_status target_name_look_up(target_name *name, const char *plain, stallings_error *error);

void target_name_clear(target_name *name);
void target_list_clear(target_list *list);

#endif

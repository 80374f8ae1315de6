/* The invariants of a subgroup of finite index in a finitely presented group. Each is exact, and
 * the same for conjugate subgroups. docs/invariants.md defines them. */
#ifndef CORE_GROUP_INVARIANTS_INVARIANTS_H
#define CORE_GROUP_INVARIANTS_INVARIANTS_H

#include "core/base/buffer.h"
#include "core/group/invariants/action.h"

struct watch;

/* Places in invariant_table. */
typedef enum {
    INVARIANT_HOMOLOGY,
    INVARIANT_PASSPORT,
    INVARIANT_GENUS,
    INVARIANT_MONODROMY_ORDER,
    INVARIANT_COVER_TYPE,
    INVARIANT_BETTI_NUMBER,
    INVARIANT_PRIMITIVE,
    INVARIANT_COUNT
} invariant_id;

#define INVARIANT_NAMES                                                                            \
    "homology, passport, genus, monodromy_order, cover_type, betti_number, is_primitive"

/* A set of invariants, with the bit 1 << id for each. */
typedef uint32_t invariant_set;

enum {
    INVARIANTS_ALL = (1 << INVARIANT_BETTI_NUMBER) - 1, /* what the name "all" stands for */
    INVARIANTS_OF_RELATORS = 1 << INVARIANT_HOMOLOGY | 1 << INVARIANT_BETTI_NUMBER,
    /* The others take time close to linear in the table. */
    INVARIANTS_COSTLY =
        INVARIANTS_OF_RELATORS | 1 << INVARIANT_MONODROMY_ORDER | 1 << INVARIANT_PRIMITIVE
};

/* What a value's text is. None holds a tab, a line end, a quote or a backslash. */
typedef enum {
    INVARIANT_IS_JSON,    /* compact */
    INVARIANT_IS_INTEGER, /* decimal digits, of any number */
    INVARIANT_IS_WORD     /* lower-case letters */
} invariant_type;

/* Working memory, and a group's relators. It serves one thread at a time. */
typedef struct invariant_calculator invariant_calculator;

typedef struct {
    const char *name;
    const char *column; /* in SQL and CSV, and its key in JSON */
    const char *help;
    invariant_type type;
    stallings_status (*append)(buffer *out, invariant_calculator *c, const coset_action *a);
} invariant;

extern const invariant invariant_table[INVARIANT_COUNT];

/* Reads names between commas or spaces, in any order and case. A list with no name is refused.
 * The homology fills the column of the Betti number too, so no set that comes out holds both. */
stallings_status invariants_parse(invariant_set *set, const char *list, stallings_error *error);

/* Appends the names in the table's order, with commas between. */
void invariants_spell(buffer *out, invariant_set set);

/* A calculator for free groups, or NULL. */
invariant_calculator *invariants_open(void);

/* NULL is allowed. */
void invariants_close(invariant_calculator *c);

/* Changes the group; NULL is a free group. The relators are borrowed, and must stay as they are
 * until the last invariants_append for that group. O(1). */
void invariants_set_relators(invariant_calculator *c, const stallings_words *relators);

/* From now on long work reports to `w`, which is borrowed and may be NULL. */
void invariants_set_watch(invariant_calculator *c, struct watch *w);

/* Appends the values of the set as they are stored, in the table's order with a tab between. The
 * action must have the relators' ambient rank and satisfy them. Nothing is allocated once the
 * calculator has seen actions as large, unless numbers outgrow 64 bits. Fails with
 * STALLINGS_NO_MEMORY, STALLINGS_STOPPED, or STALLINGS_LIMIT for a value out of reach, and then
 * appends nothing. */
stallings_status invariants_append(buffer *out, invariant_calculator *c, const coset_action *a,
                                   invariant_set set, stallings_error *error);

/* The same for one subgroup, with a calculator of its own; `relators` may be NULL. Refuses infinite
 * index, and relators that do not fix every coset. */
stallings_status invariants_watched(buffer *out, const stallings_subgroup *h,
                                    const stallings_words *relators, invariant_set set,
                                    struct watch *w, stallings_error *error);

static inline stallings_status invariants_of_subgroup(buffer *out, const stallings_subgroup *h,
                                                      const stallings_words *relators,
                                                      invariant_set set, stallings_error *error)
{
    return invariants_watched(out, h, relators, set, NULL, error);
}

/* The number of zeros in `size` bytes of a homology text. O(size). */
int64_t invariants_betti(const char *homology, size_t size);

/* The common logarithm of a positive number, from its `size` decimal digits. O(1). */
double invariants_log10(const char *digits, size_t size);

#endif

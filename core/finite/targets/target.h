/* A finite group to map onto, with its elements numbered and all its automorphisms.
 *
 * Two maps onto it have the same kernel just when an automorphism turns one into the other, so a
 * search counts each kernel once if it keeps the least tuple of images in each orbit: fixer.h.
 * A target never changes once it is open, and threads may share it. */
#ifndef CORE_FINITE_TARGETS_TARGET_H
#define CORE_FINITE_TARGETS_TARGET_H

#include "core/finite/numbering.h"
#include "core/finite/targets/names.h"

enum {
    TARGET_MAX_ORDER = 1 << 22, /* that can be opened: A10 and S10, but not A11 */
    TARGET_MAX_OUTER = 32       /* the most outer classes of a socle: those of A6 x A6 */
};

typedef struct {
    /* The group acts on elements.degree points. The first `shown` of them are the small faithful
     * action in which results are given, which is transitive for a named target. On any others
     * some automorphisms act, as those of PSL(3,q) that swap points and lines do. */
    numbering elements;
    size_t shown;
    bool keeps_points; /* they are the user's own */
    /* If the user's group is seen to be a named one, all else is of that one, but `shown` counts
     * the user's points. This is then the `both` of likeness.h, and otherwise has order 0. */
    numbering likeness;
    size_t generator_count;
    element generators[NUMBERING_MAX_LEVELS];

    /* Generators of all the automorphisms. They permute the same points and act by conjugation;
     * or, with `on_elements`, they permute the elements' numbers. */
    permutation_group automorphisms;
    uint64_t automorphism_count;
    bool on_elements;

    /* Only from target_open_automorphisms: each element's class modulo the inner automorphisms,
     * which have 0, and the classes' products. */
    int outer_count;
    uint8_t *outer;
    uint8_t outer_product[TARGET_MAX_OUTER][TARGET_MAX_OUTER];
} target;

/* Whether it is small enough. Those that are not are A11, A12, S11, S12, and SL(2,q), PSL(2,q) and
 * PGL(2,q) for some q over 120. Every TARGET_PERMUTATIONS that parses is. */
bool target_can_open(const target_name *name);

/* Milliseconds if it is, or is seen to be, one whose definition gives its automorphisms.
 * Otherwise they are searched for, in O(order log order) or more. */
stallings_status target_open(target **t, const target_name *name, stallings_error *error);

/* The same with no automorphisms. */
stallings_status target_open_elements(target **t, const target_name *name, stallings_error *error);

/* The automorphism group of one of target_list_socles, as a target with `outer`. O(its order). */
stallings_status target_open_automorphisms(target **t, const target_name *name,
                                           stallings_error *error);

/* NULL is allowed. */
void target_close(target *t);

/* Sets whether the elements generate the whole target; most that do not are told at once by their
 * orbits. False when memory runs out. */
bool target_is_generated(bool *is_onto, const target *t, const element *generators, size_t count,
                         buffer *scratch);

/* Writes the `to` of a coset_action of degree `shown` and ambient rank `count`, in which generator
 * i acts as images[i]. Unless the target keeps its points, they are numbered in the order in which
 * the table first names them. False when memory runs out. */
bool target_action(int32_t *to, const target *t, const element *images, size_t count,
                   buffer *scratch);

#endif

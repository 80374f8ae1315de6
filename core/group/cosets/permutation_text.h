/* The syntax of a list of permutations, as papers, GAP, Magma, Sage, SymPy and JSON write it. */
#ifndef CORE_GROUP_COSETS_PERMUTATION_TEXT_H
#define CORE_GROUP_COSETS_PERMUTATION_TEXT_H

#include "core/base/buffer.h"

/* Permutation number `generator`, from 0, takes `point` to `image`. */
typedef struct {
    int32_t generator, point, image;
} point_image;

typedef struct {
    int count;     /* of permutations */
    buffer images; /* of point_image, for every point that the text names */
} permutation_list;

/* Permutations that are given the generators' names, in `alphabet` or if that is NULL the usual
 * ones, are put in the generators' order. Whether a permutation names a point twice is left to the
 * caller. Clear `images` even on failure. O(size). */
stallings_status permutation_text_read_named(permutation_list *list, const char *text, size_t size,
                                             const char *alphabet, stallings_error *error);

static inline stallings_status permutation_text_read(permutation_list *list, const char *text,
                                                     size_t size, stallings_error *error)
{
    return permutation_text_read_named(list, text, size, NULL, error);
}

#endif

/* A group that a user gives by square matrices modulo a number. They act on rows, so a word's
 * matrix is the product of its letters' from left to right. */
#ifndef CORE_FINITE_MATRIX_GROUP_H
#define CORE_FINITE_MATRIX_GROUP_H

#include "core/finite/order/order.h"

enum { MATRIX_MAX_SIDE = 256 };

/* The entries of one matrix after another, row by row, as uint32_t below the modulus. */
typedef struct {
    uint32_t modulus;
    size_t side, count;
    buffer entries;
} matrix_group;

/* Reads `[[1,1],[0,1]],[[1,0],[-5,1]]`, perhaps in one more pair of brackets, and refuses a matrix
 * with no inverse. The modulus is from 1 to 2^31 - 1. Clear `entries` even on failure. */
stallings_status matrix_group_parse(matrix_group *m, const char *text, size_t size,
                                    uint32_t modulus, stallings_error *error);

/* The action on the images of the standard basis, which is faithful. With `is_reduced`, rows that
 * differ by a scalar of odd order are one point, and it may not be. Free g's `images`, even on
 * failure. STALLINGS_OUT_OF_REACH past `most` points. */
stallings_status matrix_group_act(permutation_group *g, const matrix_group *m, bool is_reduced,
                                  size_t most, stallings_error *error);

#endif

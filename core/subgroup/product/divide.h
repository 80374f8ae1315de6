/* Dividing a word on the left by generators, greedily, as in Nielsen's method. Where the generators
 * are no basis, the folding can give a vast product for a word that is plainly a short one. */
#ifndef CORE_SUBGROUP_PRODUCT_DIVIDE_H
#define CORE_SUBGROUP_PRODUCT_DIVIDE_H

#include "core/subgroup/product/products.h"
#include "core/word/words.h"

/* Takes generators off the front of a reduced word while that shortens it, and returns their
 * product. What remains is the last *length letters of the array. O(log generators) to each letter
 * of the word and of the generators. */
product divide_word(letter *word, size_t *length, products *p, const stallings_words *generators);

#endif

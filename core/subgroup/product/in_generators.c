/* A word as a product of the given generators: fold them, read it, and write its product out. */
#include "core/stallings.h"
#include "core/subgroup/product/divide.h"
#include "core/subgroup/product/traced.h"

#include <stdlib.h>
#include <string.h>

/* Reducing a node in place takes about as long as writing out this many letters. */
enum { LETTERS_TO_A_NODE = 500 };

/* The shorter of two products: of the word as read in the folding, and of the word divided by
 * generators, with only the remainder read. */
static stallings_status find_product(product *x, products *p, const stallings_words *generators,
                                     const letter *word, size_t length, stallings_error *error)
{
    letter *copy = calloc(length + 1, sizeof *copy);
    if (!copy || p->failed) {
        free(copy);
        return error_no_memory(error);
    }
    size_t left = length;
    *x = divide_word(memcpy(copy, word, length * sizeof *copy), &left, p, generators);
    stallings_status status = STALLINGS_OK;
    if (left > 0) {
        traced t;
        product rest = 0;
        product whole = 0;
        if (!traced_fold(&t, p, generators))
            status = error_no_memory(error);
        else if (!traced_read(&rest, &t, copy + length - left, left))
            status = error_set(error, STALLINGS_BAD_INPUT, "the word is not in the subgroup");
        *x = products_multiply(p, *x, rest);
        if (!status && left < length && traced_read(&whole, &t, word, length) &&
            product_length(p, whole) < product_length(p, *x))
            *x = whole;
        traced_clear(&t);
    }
    free(copy);
    return status;
}

static stallings_status write_product(buffer *out, products *p, product x, stallings_error *error)
{
    uint64_t length = product_length(p, x);
    stallings_status status = p->failed ? STALLINGS_NO_MEMORY : STALLINGS_OK;
    if (!status &&
        (length > STALLINGS_MAX_LETTERS || length > LETTERS_TO_A_NODE * (uint64_t)p->count))
        status = products_reduce(p, &x, 1);
    if (status == STALLINGS_LIMIT)
        return error_set(error, status,
                         "a part of the product of generators is over the limit of 2^60 letters");
    if (status)
        return error_no_memory(error);
    if (product_length(p, x) > STALLINGS_MAX_LETTERS)
        return error_set(error, STALLINGS_LIMIT,
                         "the product of generators has %llu letters, over the limit of 2^30",
                         (unsigned long long)product_length(p, x));
    buffer_reserve(out, 1);
    products_expand(out, p, x);
    return out->failed ? error_no_memory(error) : STALLINGS_OK;
}

stallings_status stallings_words_in_generators(int32_t **positions, size_t *count,
                                               const stallings_words *generators,
                                               const stallings_words *words, size_t i,
                                               stallings_error *error)
{
    *positions = NULL;
    *count = 0;
    if (graph_check_ranks(generators->ambient_rank, words->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    if (i >= words->count)
        return error_set(error, STALLINGS_BAD_INPUT, "the list has no word %zu", i);
    if (generators->count > STALLINGS_MAX_LETTERS ||
        words_length(words, i) > STALLINGS_MAX_LETTERS ||
        words_start(generators, generators->count) > STALLINGS_MAX_LETTERS)
        return graph_too_large(error);
    products p;
    products_init(&p, generators->count);
    product x = 0;
    buffer out = {0};
    stallings_status status =
        find_product(&x, &p, generators, words_at(words, i), words_length(words, i), error);
    if (!status)
        status = write_product(&out, &p, x, error);
    products_clear(&p);
    if (status)
        buffer_clear(&out);
    *positions = (int32_t *)out.data;
    *count = out.size / sizeof **positions;
    return status;
}

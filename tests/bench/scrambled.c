/* Writes seeded images of x1, x2, ... under a random automorphism, one word to a line. */
#include "core/base/rng.h"
#include "core/word/words.h"

#include <stdio.h>
#include <stdlib.h>

/* Multiplies one of the words on the left or the right by another, or by its inverse. */
static void multiply(buffer *words, uint32_t rank, rng *r)
{
    uint32_t changed = rng_below(r, rank);
    const buffer *by = &words[(changed + 1 + rng_below(r, rank - 1)) % rank];
    const buffer *factors[2] = {&words[changed], by};
    bool inverse = rng_below(r, 2);
    buffer product = {0};
    letter *letters = (letter *)buffer_reserve(&product, words[changed].size + by->size);
    if (!letters)
        exit(1);
    size_t length = 0;
    for (uint32_t i = 0, first = rng_below(r, 2); i < 2; i++) {
        const buffer *factor = factors[i ^ first];
        const letter *from = (const letter *)factor->data;
        for (size_t j = 0, count = factor->size / sizeof *from; j < count; j++) {
            letter x = inverse && factor == by ? letter_inverse(from[count - 1 - j]) : from[j];
            if (length && letters[length - 1] == letter_inverse(x))
                length--;
            else
                letters[length++] = x;
        }
    }
    product.size = length * sizeof *letters;
    buffer_clear(&words[changed]);
    words[changed] = product;
}

int main(int argc, char **argv)
{
    uint32_t n[4] = {0};
    for (int i = 1; argc == 5 && i < argc; i++)
        n[i - 1] = (uint32_t)strtoul(argv[i], NULL, 10);
    uint32_t rank = n[0];
    uint32_t count = n[1];
    if (rank < 2 || rank > STALLINGS_MAX_RANK || count < 1 || count > rank) {
        fputs("Usage: bench-scrambled RANK COUNT LETTERS SEED\n"
              "The first COUNT words of a random basis, once they have that many letters.\n",
              stderr);
        return 2;
    }
    static buffer words[STALLINGS_MAX_RANK];
    for (uint32_t g = 0; g < rank; g++)
        buffer_add(&words[g], &(letter){(letter)(2 * g)}, sizeof(letter));
    rng r = {n[3]};
    for (size_t bytes = 0; bytes < n[2] * sizeof(letter);) {
        multiply(words, rank, &r);
        bytes = 0;
        for (uint32_t g = 0; g < count; g++)
            bytes += words[g].size;
    }
    buffer text = {0};
    for (uint32_t g = 0; g < count; g++) {
        word_spell(&text, (letter *)words[g].data, words[g].size / sizeof(letter), (int)rank);
        buffer_add_text(&text, "\n");
    }
    return fputs(buffer_text(&text), stdout) < 0 || text.failed || fflush(stdout) != 0;
}

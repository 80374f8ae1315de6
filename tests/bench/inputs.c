/* Writes the benchmarks' seeded inputs, one word to a line. */
#include "core/base/rng.h"
#include "core/subgroup/graph/basis.h"
#include "core/word/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *need(void *made)
{
    if (!made) {
        fputs("bench-inputs: out of memory\n", stderr);
        exit(1);
    }
    return made;
}

static void print_letter(unsigned x, int rank)
{
    char name[LETTER_MAX_TEXT];
    fwrite(name, 1, (size_t)(letter_spell(name, x, rank) - name), stdout);
}

static void print_random_words(rng *r, int rank, int count, int length)
{
    uint32_t letters = 2 * (uint32_t)rank;
    for (int i = 0; i < count; i++) {
        uint32_t x = rng_below(r, letters);
        for (int j = 0; j < length; j++) {
            print_letter(x, rank);
            x = (letter_inverse(x) + 1 + rng_below(r, letters - 1)) % letters;
        }
        putchar('\n');
    }
}

/* An array to free. */
static int32_t *random_permutation(rng *r, size_t size)
{
    int32_t *p = need(calloc(size, sizeof *p));
    for (uint32_t i = 0; i < size; i++) {
        uint32_t j = rng_below(r, i + 1);
        p[i] = p[j];
        p[j] = (int32_t)i;
    }
    return p;
}

/* Draws pairs of permutations until one is transitive. */
static stallings_subgroup *random_cover(rng *r, int degree)
{
    stallings_edge *edges = need(calloc(2 * (size_t)degree, sizeof *edges));
    stallings_subgroup *h = NULL;
    for (stallings_status status = STALLINGS_BAD_INPUT; status == STALLINGS_BAD_INPUT;) {
        for (int g = 0; g < 2; g++) {
            int32_t *image = random_permutation(r, (size_t)degree);
            for (int v = 0; v < degree; v++)
                edges[2 * v + g] = (stallings_edge){v, g + 1, image[v]};
            free(image);
        }
        status = stallings_fold_graph(&h, edges, 2 * (size_t)degree, 0, 2, NULL);
    }
    free(edges);
    return need(h);
}

static void print_shuffled_basis(rng *r, int degree)
{
    stallings_subgroup *h = random_cover(r, degree);
    stallings_words *words = NULL;
    stallings_subgroup_basis(&words, h, NULL);
    int32_t *order = random_permutation(r, stallings_words_count(need(words)));
    for (size_t i = 0; i < words->count; i++) {
        for (size_t j = 0; j < words_length(words, (size_t)order[i]); j++)
            print_letter(words_at(words, (size_t)order[i])[j], 2);
        putchar('\n');
    }
    free(order);
    stallings_words_free(words);
    stallings_subgroup_free(h);
}

int main(int argc, char **argv)
{
    int n[3] = {0};
    bool positive = argc > 2 && argc <= 5;
    for (int i = 2; positive && i < argc; i++)
        positive = (n[i - 2] = (int)strtol(argv[i], NULL, 10)) > 0;
    rng r = {rng_mix((uint64_t)n[0], (uint64_t)n[1])};
    if (positive && argc == 5 && strcmp(argv[1], "words") == 0 && n[0] <= STALLINGS_MAX_RANK) {
        print_random_words(&r, n[0], n[1], n[2]);
    } else if (positive && argc == 3 && strcmp(argv[1], "cover") == 0) {
        print_shuffled_basis(&r, n[0]);
    } else {
        fputs("Usage: bench-inputs words RANK COUNT LENGTH   uniform reduced words\n"
              "       bench-inputs cover DEGREE              a random cover's basis, shuffled\n",
              stderr);
        return 2;
    }
    return fflush(stdout) != 0 || ferror(stdout);
}

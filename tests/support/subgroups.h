/* Subgroups for tests: made from text or at random, and spelled. A failure ends the test. */
#ifndef TESTS_SUPPORT_SUBGROUPS_H
#define TESTS_SUPPORT_SUBGROUPS_H

#include "core/word/words.h"
#include "tests/support/test.h"

/* The caller frees these. */
stallings_words *words_from(const char *source, int rank);
stallings_subgroup *subgroup_from(const char *source, int rank);

/* The strings from here on live until the test ends. */
const char *words_text(const stallings_words *words);

/* What a function such as stallings_subgroup_write_graph writes. */
const char *subgroup_text(stallings_status (*write)(stallings_sink, void *,
                                                    const stallings_subgroup *, stallings_error *),
                          const stallings_subgroup *h);

/* The canonical form of what the words generate. */
const char *canonical_from(const char *source, int rank);

/* w^-1 u w for each word u of a list with commas between. */
const char *conjugated(const char *list, const char *w);

/* Checks that w lies outside the subgroup H of a list, and that H meets w^-1 H w. */
void check_meets_conjugate(const char *list, const char *w, int rank);

/* A word of that length, not always reduced, in the first few and the last generators. */
const char *random_word(rng *r, int rank, uint32_t length);

/* Generators of about `size` letters, of the kinds that take different paths through the library:
 * random words, powers, words that are nearly periodic, bases of covers, conjugates of these. */
const char *random_generators(rng *r, int rank, uint32_t size);

#endif

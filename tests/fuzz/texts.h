/* What the fuzzers of texts share. */
#ifndef TESTS_FUZZ_TEXTS_H
#define TESTS_FUZZ_TEXTS_H

#include "core/word/text/plain.h"
#include "core/word/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(condition) ((condition) ? (void)0 : broken(#condition, __LINE__))

typedef struct {
    const char *text;
    size_t size;
    int rank;
    const char *alphabet;
} input;

static inline _Noreturn void broken(const char *condition, int line)
{
    fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, line, condition);
    abort();
}

/* A refusal has a message in valid UTF-8, and a place within the text. */
static inline void check_refusal(stallings_status status, const stallings_error *error,
                                 const input *in)
{
    MUST(status == STALLINGS_BAD_INPUT || status == STALLINGS_LIMIT);
    const char *end = error->message + strlen(error->message);
    MUST(end > error->message);
    for (const char *at = error->message; at < end;)
        MUST(utf8_is_printable(utf8_next(&at, end)));
    MUST(error->line >= 0 && error->line <= (int64_t)in->size + 1);
    MUST(error->column >= 0 && error->column <= (int64_t)in->size + 2);
}

static inline bool same_words(const stallings_words *a, const stallings_words *b)
{
    return a->ambient_rank == b->ambient_rank && a->count == b->count &&
           memcmp(a->ends, b->ends, a->count * sizeof *a->ends) == 0 &&
           memcmp(a->letters, b->letters, words_start(a, a->count) * sizeof *a->letters) == 0;
}

/* The words are reduced and within their rank, and their spelling reads back as the same words. */
static inline void check_words(const stallings_words *words)
{
    MUST(words->ambient_rank >= 1 && words->ambient_rank <= STALLINGS_MAX_RANK);
    for (size_t i = 0; i < words->count; i++) {
        const letter *word = words_at(words, i);
        for (size_t k = 0; k < words_length(words, i); k++)
            MUST(word[k] < 2 * words->ambient_rank &&
                 (k == 0 || word[k] != letter_inverse(word[k - 1])));
    }
    buffer spelling = {0};
    stallings_words *again = NULL;
    words_spell(&spelling, words);
    MUST(stallings_words_parse(&again, spelling.data, spelling.size, words->ambient_rank, NULL,
                               NULL) == STALLINGS_OK);
    MUST(words->count == 0 || same_words(words, again));
    stallings_words_free(again);
    buffer_clear(&spelling);
}

/* Whether the text might expand to so many letters that checking them would stall the fuzzer. A
 * power multiplies the length by its exponent at most, and a bracket by 2. */
static inline bool may_be_long(const input *in)
{
    buffer plain = {0};
    plain_write(&plain, in->text, in->size);
    double growth = 1;
    double number = 0;
    bool raised = false;
    bool has_tower = false; /* a power within an exponent */
    for (size_t i = 0; i <= plain.size; i++) {
        int c = i < plain.size ? plain.data[i] : ',';
        if (is_digit(c) && raised) {
            number = 10 * number + (c - '0');
        } else if (c != 0) {
            growth *= (number > 1 ? number : 1) * (c == '(' || c == '{' ? 2 : 1);
            number = 0;
            has_tower |= raised && (c == '^' || (c == '*' && plain.data[i - 1] == '*' && i > 1 &&
                                                 !is_letter(plain.data[i - 2])));
            raised = c == '^' || c == '*' || (raised && !is_letter(c) && c != ',');
        }
    }
    buffer_clear(&plain);
    return growth > (has_tower ? 64 : 1e5);
}

/* The first byte chooses the rank and the alphabet, and the rest is the text. size is at least 1.
 */
static inline input input_of(const uint8_t *data, size_t size)
{
    static const input settings[] = {
        {.rank = 0},
        {.rank = 2},
        {.rank = 26},
        {.rank = 1024},
        {.alphabet = "a,b"},
        {.alphabet = "x0,x_1,x10"},
        {.alphabet = "a,ab,b"},
        {.alphabet = "α,\\mu"},
    };
    input in = settings[data[0] % (sizeof settings / sizeof *settings)];
    in.text = (const char *)data + 1;
    in.size = size - 1;
    return in;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif

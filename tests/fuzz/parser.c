/* Fuzzes the readers of words, lists and graphs. The first byte chooses the rank and the
 * alphabet, and the rest is the text. */
#include "core/word/parse/list_file.h"
#include "core/word/parse/parse.h"
#include "core/word/text/plain.h"

#include <stdlib.h>
#include <string.h>

#define MUST(condition) ((condition) ? (void)0 : broken(#condition, __LINE__))

typedef struct {
    const char *text;
    size_t size;
    int rank;
    const char *alphabet;
} input;

static _Noreturn void broken(const char *condition, int line)
{
    fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, line, condition);
    abort();
}

/* A refusal has a message in valid UTF-8, and a place within the text. */
static void check_refusal(stallings_status status, const stallings_error *error, const input *in)
{
    MUST(status == STALLINGS_BAD_INPUT || status == STALLINGS_LIMIT);
    const char *end = error->message + strlen(error->message);
    MUST(end > error->message);
    for (const char *at = error->message; at < end;)
        MUST(utf8_next(&at, end) >= ' ');
    MUST(error->line >= 0 && error->line <= (int64_t)in->size + 1);
    MUST(error->column >= 0 && error->column <= (int64_t)in->size + 2);
}

static bool same_words(const stallings_words *a, const stallings_words *b)
{
    return a->ambient_rank == b->ambient_rank && a->count == b->count &&
           memcmp(a->ends, b->ends, a->count * sizeof *a->ends) == 0 &&
           memcmp(a->letters, b->letters, words_start(a, a->count) * sizeof *a->letters) == 0;
}

/* The words are reduced and within their rank, and their spelling reads back as the same words. */
static void check_words(const stallings_words *words)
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

/* A text means the same when the rank that was inferred is given. */
static void fuzz_text(const input *in)
{
    stallings_words *words = NULL;
    stallings_words *other = NULL;
    stallings_error error;
    stallings_status status =
        stallings_words_parse(&words, in->text, in->size, in->rank, in->alphabet, &error);
    if (status == STALLINGS_OK) {
        check_words(words);
        MUST(stallings_words_parse(&other, in->text, in->size, words->ambient_rank, in->alphabet,
                                   NULL) == STALLINGS_OK);
        MUST(same_words(words, other));
        stallings_words_free(other);
    } else {
        MUST(!words);
        check_refusal(status, &error, in);
    }
    stallings_words_free(words);
}

static bool keep_entry(void *entries, int64_t line, const char *text, size_t size)
{
    MUST(line >= 1 && size > 0 && !memchr(text, '\n', size) && !memchr(text, 0, size));
    buffer_add(entries, text, size);
    buffer_add(entries, "", 1);
    return true;
}

/* The entries of a list, each read alone, are the words of the whole file. */
static void check_entries(const input *in, const buffer *entries, int rank)
{
    stallings_words *joined = words_new(rank);
    MUST(joined);
    for (size_t at = 0; at < entries->size; at += strlen(entries->data + at) + 1) {
        stallings_words *words = NULL;
        const char *entry = entries->data + at;
        MUST(stallings_words_parse(&words, entry, strlen(entry), rank, in->alphabet, NULL) ==
             STALLINGS_OK);
        for (size_t i = 0; i < words->count; i++)
            MUST(words_add(joined, words_at(words, i), words_length(words, i)));
        stallings_words_free(words);
    }
    stallings_words *whole = NULL;
    parse_text file = {in->text, in->size, .is_file = true};
    MUST(parse_together(&whole, &file, 1, NULL, in->rank, in->alphabet, NULL) == STALLINGS_OK);
    MUST(same_words(whole, joined));
    stallings_words_free(whole);
    stallings_words_free(joined);
}

static void fuzz_list(const input *in)
{
    FILE *stream = fmemopen((void *)in->text, in->size, "r");
    MUST(stream);
    buffer entries = {0};
    stallings_error error;
    int rank = in->rank;
    stallings_status status =
        list_file_scan(&rank, stream, in->alphabet, keep_entry, &entries, &error);
    if (status != STALLINGS_OK)
        check_refusal(status, &error, in);
    else if (entries.size)
        check_entries(in, &entries, rank);
    buffer_clear(&entries);
    fclose(stream);
}

static void fuzz_graph(const input *in)
{
    labelled_graph g;
    stallings_error error;
    stallings_status status =
        parse_graph_file(&g, in->text, in->size, NULL, in->rank, in->alphabet, &error);
    if (status != STALLINGS_OK) {
        MUST(!g.edges);
        check_refusal(status, &error, in);
        return;
    }
    MUST(g.base == 0 && g.vertices >= 1 && g.vertices <= g.edge_count + 1);
    for (size_t i = 0; i < g.edge_count; i++)
        MUST(g.edges[i].from < g.vertices && g.edges[i].to < g.vertices &&
             g.edges[i].label < 2 * g.ambient_rank);
    labelled_graph_clear(&g);
}

/* Whether the text might expand to so many letters that checking them would stall the fuzzer. A
 * power multiplies the length by its exponent at most, and a bracket by 2. */
static bool may_be_long(const input *in)
{
    buffer plain = {0};
    plain_write(&plain, in->text, in->size);
    double growth = 1;
    double number = 0;
    bool raised = false;
    for (size_t i = 0; i <= plain.size; i++) {
        int c = i < plain.size ? plain.data[i] : ',';
        if (is_digit(c) && raised) {
            number = 10 * number + (c - '0');
        } else if (c != 0) {
            growth *= (number > 1 ? number : 1) * (c == '(' || c == '{' ? 2 : 1);
            number = 0;
            raised = c == '^' || c == '*' || (raised && !is_letter(c) && c != ',');
        }
    }
    buffer_clear(&plain);
    return growth > 1e5;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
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
    if (size < 2)
        return 0;
    input in = settings[data[0] % (sizeof settings / sizeof *settings)];
    in.text = (const char *)data + 1;
    in.size = size - 1;
    fuzz_graph(&in); /* which measures a label of any length without storing it */
    if (!may_be_long(&in)) {
        fuzz_text(&in);
        fuzz_list(&in);
    }
    return 0;
}

/* Fuzzes the readers of words, lists and graphs. */
#include "core/word/parse/list_file.h"
#include "core/word/parse/parse.h"
#include "tests/fuzz/texts.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    input in = input_of(data, size);
    fuzz_graph(&in); /* which measures a label of any length without storing it */
    if (!may_be_long(&in)) {
        fuzz_text(&in);
        fuzz_list(&in);
    }
    return 0;
}
